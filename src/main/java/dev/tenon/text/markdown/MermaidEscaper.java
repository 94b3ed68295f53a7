package dev.tenon.text.markdown;

import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/** Escapes text for use in a Mermaid diagram. */
public final class MermaidEscaper {
  // Besides punctuation, two things must be escaped. Mermaid reads any line that contains
  // "direction TB" as that statement, and shows an error for a label that starts like a list item.
  private static final Pattern SPECIAL =
      Pattern.compile(
          "[\\p{Punct}&&[^-.,()/!?']]|(?i:(?<=direction)[\\s\\p{Z}\\uFEFF])|^-|^\\d(?=\\d*[.)] )");

  private MermaidEscaper() {}

  /**
   * Returns the text as a one-line label with no special meaning. It is safe in quotes or after a
   * colon, in any kind of diagram.
   */
  public static String label(String text) {
    String line = Strings.oneLine(text);
    return line.isEmpty()
        ? "#160;"
        : SPECIAL.matcher(line).replaceAll(sign -> "#" + sign.group().codePointAt(0) + ";");
  }
}
