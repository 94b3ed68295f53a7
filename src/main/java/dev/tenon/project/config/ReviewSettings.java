package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import java.util.List;
import java.util.Locale;

/**
 * The config's {@code review} section.
 *
 * @param each which unit of work a run has reviewed before it lands
 * @param quick whether the review uses three specialist reviewers instead of five
 * @param blocksImportant whether an important finding fails an attempt, as a critical one does
 * @param skip paths that are never sent to a reviewer
 */
public record ReviewSettings(
    ReviewUnit each, boolean quick, boolean blocksImportant, List<String> skip) {
  /** The unit of work that is reviewed during a run. */
  public enum ReviewUnit {
    OFF,
    TASK,
    PHASE
  }

  static ReviewSettings read(Yaml yaml) {
    return new ReviewSettings(
        ReviewUnit.valueOf(yaml.choice("each", "off", "task", "phase").toUpperCase(Locale.ROOT)),
        yaml.flag("quick", false),
        yaml.choice("block", "critical", "important").equals("important"),
        yaml.strings("skip"));
  }
}
