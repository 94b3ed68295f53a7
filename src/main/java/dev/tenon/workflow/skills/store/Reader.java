package dev.tenon.workflow.skills.store;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Member;
import dev.tenon.workflow.skills.content.Skill;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A coding agent, with the places and the form in which it reads skills and agent definitions. */
public enum Reader {
  CLAUDE(".claude/skills", ".claude/agents/%s.md"),
  CODEX(".agents/skills", ".codex/agents/%s.toml"),
  GEMINI(".agents/skills", ".gemini/agents/%s.md"),
  OPENCODE(".agents/skills", ".opencode/agents/%s.md"),
  CURSOR(".agents/skills", ".cursor/agents/%s.md"),
  COPILOT(".agents/skills", ".github/agents/%s.agent.md");

  private final String skills;
  private final String agent;

  Reader(String skills, String agent) {
    this.skills = skills;
    this.agent = agent;
  }

  public static Optional<Reader> named(@Nullable String name) {
    return Arrays.stream(values())
        .filter(reader -> reader.name().equalsIgnoreCase(name))
        .findFirst();
  }

  public static Reader typed(String name) {
    return named(name)
        .orElseThrow(
            () ->
                new InputException(
                    "unknown-agent",
                    "Tenon does not know where " + name + " looks for skills",
                    "use one of claude, codex, gemini, opencode, cursor, copilot"));
  }

  /**
   * With no agent chosen, a skill goes where all six look, and a definition stays in its own form.
   */
  public static List<Reader> usual(Kind kind) {
    return kind == Kind.SKILL ? List.of(CLAUDE, CODEX) : List.of(CLAUDE);
  }

  String place(Kind kind, String name) {
    return kind == Kind.SKILL ? skills + "/" + name : agent.replace("%s", name);
  }

  /**
   * Registries hold definitions in Claude Code's form, whose tools and models no other agent knows.
   */
  List<Member> files(Skill skill) {
    if (skill.kind() == Kind.SKILL) {
      return skill.files().stream()
          .map(file -> new Member("/" + file.path(), file.type(), file.size(), file.bytes()))
          .toList();
    }
    String description = Words.oneLine(skill.description());
    return List.of(
        switch (this) {
          case CLAUDE ->
              new Member(
                  "", Member.Type.FILE, skill.files().get(0).size(), skill.files().get(0).bytes());
          case CODEX ->
              Member.of(
                  "",
                  "name = "
                      + toml(skill.name())
                      + "\ndescription = "
                      + toml(description)
                      + "\ndeveloper_instructions = "
                      + toml(skill.body())
                      + "\n");
          default ->
              Member.of(
                  "",
                  "---\nname: "
                      + Yaml.scalar(skill.name())
                      + "\ndescription: "
                      + Yaml.scalar(description)
                      + (this == OPENCODE ? "\nmode: subagent" : "")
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
