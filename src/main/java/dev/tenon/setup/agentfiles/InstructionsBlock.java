package dev.tenon.setup.agentfiles;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.text.TextLines;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tenon's marked passage in an agent's instructions. Its first line holds two digests: of the facts
 * that it was made from, and of its own text.
 */
public record InstructionsBlock(int from, int to, String facts, String stamp, String body) {
  private static final String REWORDED = "m";
  private static final Pattern BEGIN = Pattern.compile("(?m)^<!-- tenon:begin ?(\\w*) ?(\\w*) -->");
  private static final Pattern END = Pattern.compile("(?m)^<!-- tenon:end -->");

  public static Optional<InstructionsBlock> in(String text, String file) {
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
          "Tenon's block starts here and never ends",
          "close it with a line `<!-- tenon:end -->`, or take this line out");
    }
    return Optional.of(
        new InstructionsBlock(
            begin.start(),
            end.end(),
            begin.group(1),
            begin.group(2),
            text.substring(begin.end(), end.start()).replace("\r\n", "\n").strip()));
  }

  /** Equal for texts that differ only in spaces and line ends, which formatters change. */
  public static String digest(String text) {
    return Hashes.of(text.replaceAll("\\s+", "")).substring(0, 10);
  }

  static String marked(String facts, String body) {
    return "<!-- tenon:begin "
        + facts
        + " "
        + digest(body)
        + " -->\n"
        + body.strip()
        + "\n<!-- tenon:end -->";
  }

  public boolean isEdited() {
    return !stamp.equals(digest(body));
  }

  /** Whether neither a person nor a model has changed it. */
  public boolean isAsDetected() {
    return !isEdited() && stamp.equals(facts);
  }

  /** The file's text with a model's wording of the same facts, which may be no change at all. */
  public String reworded(String text, String newBody) {
    return replaced(text, facts + REWORDED, newBody);
  }

  boolean isMadeFrom(String otherFacts) {
    return facts.equals(otherFacts) || facts.equals(otherFacts + REWORDED);
  }

  /** The file's text with another body in this block's place. */
  String replaced(String text, String newFacts, String newBody) {
    return text.substring(0, from)
        + marked(newFacts, newBody).replace("\n", AppendedPassage.lineEnd(text))
        + text.substring(to);
  }
}
