package dev.tenon.setup.agentfiles;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The marked block that Tenon writes into an agent's instructions file. Its first line holds two
 * digests: {@code facts} of the detected facts that it was generated from, and {@code stamp} of its
 * own text.
 */
public record GeneratedInstructionsBlock(
    int from, int to, String factsDigest, String bodyDigest, String body) {
  private static final String REWORDED = "m";
  private static final Pattern BEGIN = Pattern.compile("(?m)^<!-- tenon:begin ?(\\w*) ?(\\w*) -->");
  private static final Pattern END = Pattern.compile("(?m)^<!-- tenon:end -->");

  public static Optional<GeneratedInstructionsBlock> find(String text, String file) {
    Matcher begin = BEGIN.matcher(text);
    Matcher end = END.matcher(text);
    if (!begin.find()) {
      return Optional.empty();
    }
    if (!end.find(begin.end())) {
      throw new InputException(
          ErrorCode.BAD_BLOCK,
          file,
          new TextLines(text, file).lineAt(begin.start()) + 1,
          "Tenon's block starts here, but has no end marker",
          "close it with a line `<!-- tenon:end -->`, or remove this line");
    }
    return Optional.of(
        new GeneratedInstructionsBlock(
            begin.start(),
            end.end(),
            begin.group(1),
            begin.group(2),
            text.substring(begin.end(), end.start()).replace("\r\n", "\n").strip()));
  }

  /** Returns a digest that ignores whitespace and line ends, because formatters change those. */
  public static String digest(String text) {
    return Hashes.of(text.replaceAll("\\s+", "")).substring(0, 10);
  }

  static String render(String facts, String body) {
    return "<!-- tenon:begin "
        + facts
        + " "
        + digest(body)
        + " -->\n"
        + body.strip()
        + "\n<!-- tenon:end -->";
  }

  public boolean isEdited() {
    return !bodyDigest.equals(digest(body));
  }

  /**
   * Whether the block is still as Tenon generated it, and neither a user nor a model changed it.
   */
  public boolean isAsGenerated() {
    return !isEdited() && bodyDigest.equals(factsDigest);
  }

  /**
   * Returns the file's text with a model's wording of the block. The block is marked as reworded
   * even if its text stays the same.
   */
  public String withModelWording(String text, String newBody) {
    return replaceIn(text, factsDigest + REWORDED, newBody);
  }

  boolean isMadeFrom(String otherFacts) {
    return factsDigest.equals(otherFacts) || factsDigest.equals(otherFacts + REWORDED);
  }

  /** Returns the file's text with this block replaced by a new one. */
  String replaceIn(String text, String newFacts, String newBody) {
    return text.substring(0, from)
        + render(newFacts, newBody).replace("\n", TextLines.lineEndOf(text))
        + text.substring(to);
  }
}
