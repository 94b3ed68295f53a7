package dev.tenon.workflow.skills.store;

import dev.tenon.agent.Client;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Member;
import dev.tenon.workflow.skills.content.Skill;
import java.util.List;

/** Where a coding agent gets its copy of a skill or an agent definition, and in what form. */
final class Copy {
  private Copy() {}

  static String place(Client reader, Kind kind, String name) {
    return kind == Kind.SKILL ? reader.folder() + "/skills/" + name : reader.definition(name);
  }

  static List<Member> files(Client reader, Skill skill) {
    if (skill.kind() == Kind.SKILL) {
      return skill.files().stream()
          .map(file -> new Member("/" + file.path(), file.type(), file.size(), file.bytes()))
          .toList();
    }
    String description = Words.oneLine(skill.description());
    return List.of(
        switch (reader.form()) {
          case CLAUDE ->
              new Member(
                  "", Member.Type.FILE, skill.files().get(0).size(), skill.files().get(0).bytes());
          case TOML ->
              Member.of(
                  "",
                  "name = "
                      + toml(skill.name())
                      + "\ndescription = "
                      + toml(description)
                      + "\ndeveloper_instructions = "
                      + toml(skill.body())
                      + "\n");
          case MARKDOWN, SUBAGENT ->
              Member.of(
                  "",
                  "---\nname: "
                      + Yaml.scalar(skill.name())
                      + "\ndescription: "
                      + Yaml.scalar(description)
                      + (reader.form() == Client.Form.SUBAGENT ? "\nmode: subagent" : "")
                      + "\n---\n"
                      + skill.body());
        });
  }

  private static String toml(String text) {
    return '"'
        + Words.printable(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
        + '"';
  }
}
