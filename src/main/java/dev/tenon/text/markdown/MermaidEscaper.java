package dev.tenon.text.markdown;

import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/** Text in a Mermaid diagram. */
public final class MermaidEscaper {
  // Besides signs: a line with "direction TB" anywhere in it is taken for that statement, and a
  // label that starts like a list item is drawn as an error.
  private static final Pattern ACTIVE =
      Pattern.compile(
          "[\\p{Punct}&&[^-.,()/!?']]|(?i:(?<=direction)[\\s\\p{Z}\\uFEFF])|^-|^\\d(?=\\d*[.)] )");

  private MermaidEscaper() {}

  /** One line that is only text, in quotes or after a colon, in any kind of diagram. */
  public static String label(String text) {
    String line = Strings.oneLine(text);
    return line.isEmpty()
        ? "#160;"
        : ACTIVE.matcher(line).replaceAll(sign -> "#" + sign.group().codePointAt(0) + ";");
  }
}
