package dev.tenon.document.convert;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A list bullet or number that is part of the text itself, because it was typed by hand or printed
 * in a PDF.
 *
 * @param markdown the equivalent marker in Markdown
 * @param length how many characters the marker takes up at the start of the text
 */
public record ListMarker(String markdown, int length) {
  public static final String BULLET = "-";

  // Symbol fonts put their bullets in Unicode's private use area.
  private static final Pattern TYPED =
      Pattern.compile(
          "\\s*(?:[•◦▪▫‣⁃∙●○■□◆◇►▶➢➤·・\\uE000-\\uF8FF]\\s*|[-–*+]\\s+|o(?:\\t|\\s{2,})\\s*|(?=[☐☑☒])|\\(?(\\d{1,3})[.)]\\s+|\\(?([a-z])[.)]\\s+)(?=\\S)");

  public static Optional<ListMarker> of(String text) {
    Matcher typed = TYPED.matcher(text);
    if (!typed.lookingAt()) {
      return Optional.empty();
    }
    String letter = typed.group(2);
    String number =
        letter == null
            ? typed.group(1)
            : String.valueOf(letter.equals("i") ? 1 : letter.charAt(0) - 'a' + 1);
    return Optional.of(new ListMarker(number == null ? BULLET : number + ".", typed.end()));
  }
}
