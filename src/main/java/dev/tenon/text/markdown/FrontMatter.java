package dev.tenon.text.markdown;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import dev.tenon.text.Yaml;

/**
 * The YAML between {@code ---} lines at the top of a Markdown file.
 *
 * @param firstLine the first line of the YAML, counted from 0
 * @param bodyLine the first line after the front matter, counted from 0
 */
public record FrontMatter(Yaml yaml, int firstLine, int bodyLine) {
  /** How the front matter of each file that Tenon writes begins. More fields may follow. */
  public static final String OPENING = "---\ntenon: " + FormatVersion.CURRENT + "\n";

  /** A complete front matter that has only the format version. */
  public static final String MINIMAL = OPENING + "---\n";

  private static final int MAX_LINES_ABOVE = 200;

  public static FrontMatter of(TextLines lines, String file) {
    int open = findOpeningLine(lines, file);
    if (open < 0) {
      return new FrontMatter(Yaml.parse("", file, 1), 0, 0);
    }
    FrontMatterPosition block =
        FrontMatterPosition.openingAt(lines, open, FrontMatterPosition.YAML)
            .orElseThrow(() -> FrontMatterPosition.unclosedError(file, open));
    return new FrontMatter(Yaml.parse(block.content(), file, open + 2), open + 1, block.bodyLine());
  }

  /** Returns a text without its front matter. It throws if the front matter is invalid. */
  public static String body(String text, String file) {
    var lines = new TextLines(text, file);
    return lines.between(of(lines, file).bodyLine(), lines.count());
  }

  /**
   * Returns the line of the opening delimiter, or -1 if there is none. Tenon's own front matter is
   * also found below a note that someone has put above it, because missing it would change the
   * plan's id.
   */
  private static int findOpeningLine(TextLines lines, String file) {
    boolean blankAbove = true;
    boolean noteAbove = true;
    for (int at = 0;
        at < Math.min(lines.count(), MAX_LINES_ABOVE)
            && !lines.get(at).stripLeading().matches("(?:```|~~~|<!--(?!.*-->)).*");
        at++) {
      String line = lines.get(at);
      if (FrontMatterPosition.isDelimiter(line, FrontMatterPosition.YAML)
          && (blankAbove || (at + 1 < lines.count() && lines.get(at + 1).matches("tenon[:：].*")))) {
        if (!noteAbove) {
          throw new InputException(
              ErrorCode.BAD_FRONT_MATTER,
              file,
              at + 1,
              "this front matter is below a heading or task",
              "move it to the top of the file");
        }
        return at;
      }
      blankAbove &= line.isBlank();
      noteAbove &= !line.startsWith("#") && !line.matches(".{0,20}\\[.].*");
    }
    return -1;
  }
}
