package dev.tenon.setup.skills.store;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillFileEntry;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.util.List;

/** Where a coding agent gets its copy of a skill or an agent definition, and in what form. */
final class SkillCopyTarget {
  private SkillCopyTarget() {}

  static String pathFor(AgentFileLayout reader, SkillOrAgentKind kind, String name) {
    return kind == SkillOrAgentKind.SKILL
        ? reader.folder() + "/skills/" + name
        : reader.definitionPath(name);
  }

  static List<SkillFileEntry> files(AgentFileLayout reader, Skill skill) {
    if (skill.kind() == SkillOrAgentKind.SKILL) {
      return skill.files().stream()
          .map(
              file -> new SkillFileEntry("/" + file.path(), file.type(), file.size(), file.bytes()))
          .toList();
    }
    String description = Strings.oneLine(skill.description());
    return List.of(
        switch (reader.form()) {
          case CLAUDE ->
              new SkillFileEntry(
                  "",
                  SkillFileEntry.Type.FILE,
                  skill.files().get(0).size(),
                  skill.files().get(0).bytes());
          case TOML ->
              SkillFileEntry.of(
                  "",
                  "name = "
                      + toml(skill.name())
                      + "\ndescription = "
                      + toml(description)
                      + "\ndeveloper_instructions = "
                      + toml(skill.body())
                      + "\n");
          case MARKDOWN, SUBAGENT ->
              SkillFileEntry.of(
                  "",
                  "---\nname: "
                      + Yaml.scalar(skill.name())
                      + "\ndescription: "
                      + Yaml.scalar(description)
                      + (reader.form() == AgentFileLayout.DefinitionFormat.SUBAGENT
                          ? "\nmode: subagent"
                          : "")
                      + "\n---\n"
                      + skill.body());
        });
  }

  private static String toml(String text) {
    return '"'
        + Strings.printable(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
        + '"';
  }
}
