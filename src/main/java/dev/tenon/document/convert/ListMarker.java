package dev.tenon.document.convert;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A bullet or number that stands in the text itself, typed by hand or printed in a PDF.
 *
 * @param length how many characters of the text it takes
 */
public record ListMarker(String markdown, int length) {
  public static final String BULLET = "-";

  // Symbol fonts put their bullets in the private use area.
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
