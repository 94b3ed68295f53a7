package dev.tenon.project.knowledge;

import dev.tenon.format.RuleFileParser;
import dev.tenon.system.Strings;
import java.util.List;

/** A rule together with the file that contains it. */
public record ProjectRule(RuleFile file, RuleFileParser.Item item) {
  public String text() {
    return item.text();
  }

  /** The commands that must pass at a landing. */
  public List<String> checks() {
    return values(RuleFileParser.CHECK);
  }

  /** The regular expressions that no added line may match. */
  public List<String> patterns() {
    return values(RuleFileParser.FORBID);
  }

  public List<String> values(String key) {
    return item.values().stream()
        .filter(value -> value.key().equals(key))
        .map(RuleFileParser.Value::text)
        .toList();
  }

  public boolean isEnforced() {
    return !checks().isEmpty() || !patterns().isEmpty();
  }

  public boolean says(String other) {
    return TextSimilarity.key(text()).equals(TextSimilarity.key(other));
  }

  boolean overrides(ProjectRule other) {
    return values(RuleFileParser.OVERRIDES).stream().anyMatch(other::says);
  }

  /** Returns the rule's position as {@code file:line}, relative to the working directory. */
  public String place() {
    return file.name() + ":" + item.line();
  }

  /** Returns the phrase by which messages refer to the rule. */
  public String label() {
    return "the rule " + quoted();
  }

  /** The start of its text, in quotes. */
  public String quoted() {
    return "\"" + Strings.head(text(), 100).replaceFirst("\\.$", "") + "\"";
  }
}
