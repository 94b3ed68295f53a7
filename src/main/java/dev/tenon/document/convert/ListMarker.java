package dev.tenon.document.convert;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A list bullet or number that is part of the text itself, because it was typed by hand or printed
 * in a PDF.
 *
 * @param markdown the equivalent marker in Markdown
 * @param length how many characters the marker takes up at the start of the text
 * @param letter the letter of a marker such as "b)", or "" for any other marker
 */
public record ListMarker(String markdown, int length, String letter) {
  public static final String BULLET = "-";

  // Symbol fonts put their bullets in Unicode's private use area.
  private static final Pattern TYPED =
      Pattern.compile(
          "\\s*(?:[•◦▪▫‣⁃∙●○■□◆◇►▶➢➤·・\\uE000-\\uF8FF]\\s*|[-–*+]\\s+|o(?:\\t|\\s{2,})\\s*|(?=[☐☑☒])|\\(?(\\d{1,3})[.)]\\s+|\\(?([a-z])[.)]\\s+)(?=\\S)");

  public static Optional<ListMarker> of(String text) {
    return of(text, "");
  }

  /**
   * Reads the marker that follows {@code lastLetter} in a list. An "i" is a Roman one unless it
   * follows "h".
   */
  static Optional<ListMarker> of(String text, String lastLetter) {
    Matcher typed = TYPED.matcher(text);
    if (!typed.lookingAt()) {
      return Optional.empty();
    }
    String letter = requireNonNullElse(typed.group(2), "");
    boolean roman = letter.equals("i") && !lastLetter.equals("h");
    String number =
        letter.isEmpty() ? typed.group(1) : String.valueOf(roman ? 1 : letter.charAt(0) - 'a' + 1);
    return Optional.of(new ListMarker(number == null ? BULLET : number + ".", typed.end(), letter));
  }
}
