package dev.tenon.setup.skills.content;

import java.util.Locale;

/** A skill is a folder with a {@code SKILL.md}. An agent definition is one Markdown file. */
public enum SkillOrAgentKind {
  SKILL,
  AGENT;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
