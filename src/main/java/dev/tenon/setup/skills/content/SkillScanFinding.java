package dev.tenon.setup.skills.content;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/**
 * One problem that validation or a scan found in a skill.
 *
 * @param message a description that Tenon wrote
 * @param quote untrusted text from the skill, or from a model that has read the skill
 */
@StoredAs("Finding")
public record SkillScanFinding(
    SkillScanVerdict level, String rule, String file, int line, String message, String quote) {
  public static final String INVALID = "invalid";
  private static final Pattern UNSEEN =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\uFE00-\\uFE0E\\x{E0000}-\\x{E01EF}&&[^\\n\\t]]");

  public SkillScanFinding {
    file = Strings.head(Strings.oneLine(escapeInvisible(file)), 200);
    quote = Strings.head(Strings.oneLine(escapeInvisible(quote)), 300);
  }

  /** Returns the text with each invisible character replaced by its code point. */
  public static String escapeInvisible(String text) {
    return UNSEEN
        .matcher(text)
        .replaceAll(found -> "<U+%04X>".formatted(found.group().codePointAt(0)));
  }

  public SkillScanFinding withoutQuote() {
    return new SkillScanFinding(level, rule, file, line, message, "");
  }

  public Json json() {
    return new Json()
        .put("level", level)
        .put("rule", rule)
        .put("file", file)
        .put("line", line)
        .put("message", message)
        .put("quote", quote);
  }
}
