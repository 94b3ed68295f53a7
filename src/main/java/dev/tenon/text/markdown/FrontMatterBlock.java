package dev.tenon.text.markdown;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Where a file's front matter stands. Finding it parses nothing and never fails, which suits other
 * tools' files; {@link FrontMatter} reads Tenon's own.
 *
 * @param open the line of the opening delimiter, from 0
 * @param close the line of the closing one
 */
public record FrontMatterBlock(TextLines lines, int open, int close) {
  public static final String YAML = "---";
  public static final String TOML = "+++";

  private static final String END_OF_YAML = "...";
  private static final Pattern KEY = Pattern.compile("[\\w-]+ ?[:=]");

  /** The YAML block that has only blank lines above it. */
  public static Optional<FrontMatterBlock> atTop(TextLines lines) {
    return atTop(lines, YAML);
  }

  public static Optional<FrontMatterBlock> atTop(TextLines lines, String delimiter) {
    int open = 0;
    while (open < lines.count() && lines.get(open).isBlank()) {
      open++;
    }
    return openingAt(lines, open, delimiter);
  }

  /** Empty if this line opens no block, or if the block never ends. */
  public static Optional<FrontMatterBlock> openingAt(TextLines lines, int open, String delimiter) {
    if (open < lines.count() && isDelimiter(lines.get(open), delimiter)) {
      for (int close = open + 1; close < lines.count(); close++) {
        String line = lines.get(close);
        if (isDelimiter(line, delimiter)
            || (delimiter.equals(YAML) && isDelimiter(line, END_OF_YAML))) {
          return Optional.of(new FrontMatterBlock(lines, open, close));
        }
      }
    }
    return Optional.empty();
  }

  public static boolean isDelimiter(String line, String delimiter) {
    return line.replace('\u00A0', ' ').stripTrailing().equals(delimiter);
  }

  /** The error for a block that must end and does not. */
  public static InputException neverEnds(String file, int open) {
    return new InputException(
        ErrorCode.BAD_FRONT_MATTER,
        file,
        open + 1,
        "the front matter that starts here never ends",
        "close it with a line of `---`");
  }

  /** Whether its first line has a key. If not, the delimiters may be two horizontal rules. */
  public boolean startsWithKey() {
    return KEY.matcher(content()).lookingAt();
  }

  /** The text between the delimiters. */
  public String content() {
    return lines.between(open + 1, close);
  }

  /** The first line below the block. */
  public int bodyLine() {
    return close + 1;
  }

  /** The text below the block. */
  public String body() {
    return lines.between(bodyLine(), lines.count());
  }
}
