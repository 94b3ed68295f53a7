package dev.tenon.project.knowledge;

import dev.tenon.format.RuleText;
import dev.tenon.os.Words;
import java.util.List;

/** A rule, and the file that it stands in. */
public record Rule(RuleFile file, RuleText.Item item) {
  public String text() {
    return item.text();
  }

  /** The commands that must pass at a landing. */
  public List<String> checks() {
    return values(RuleText.CHECK);
  }

  /** The regular expressions that no added line may match. */
  public List<String> patterns() {
    return values(RuleText.FORBID);
  }

  public List<String> values(String key) {
    return item.values().stream()
        .filter(value -> value.key().equals(key))
        .map(RuleText.Value::text)
        .toList();
  }

  public boolean isEnforced() {
    return !checks().isEmpty() || !patterns().isEmpty();
  }

  public boolean says(String other) {
    return Wording.key(text()).equals(Wording.key(other));
  }

  boolean overrides(Rule other) {
    return values(RuleText.OVERRIDES).stream().anyMatch(other::says);
  }

  /** Its file and line, from where the user stands. */
  public String place() {
    return file.name() + ":" + item.line();
  }

  /** How a message names it. */
  public String label() {
    return "the rule \"" + Words.head(text(), 100).replaceFirst("\\.$", "") + "\"";
  }
}
