package dev.tenon.setup.skills.content;

import java.util.List;

/**
 * A skill or agent definition, held in memory.
 *
 * @param body the main file after its front matter
 * @param faults what validation found
 */
public record Skill(
    SkillOrAgentKind kind,
    String name,
    String description,
    String body,
    List<SkillFileEntry> files,
    List<SkillScanFinding> faults) {
  public static final String NAME_RULE =
      "1 to 64 characters: a-z, 0-9 and single hyphens between them";

  public static boolean isName(String name) {
    return name.length() <= 64 && name.matches("[a-z0-9]+(?:-[a-z0-9]+)*");
  }

  public String hash() {
    return SkillFileEntry.hash(files);
  }
}
