package dev.tenon.project;

import dev.tenon.os.Yaml;

/** The config's {@code skills} section. */
public record SkillSettings() {
  static SkillSettings read(Yaml yaml) {
    return new SkillSettings();
  }
}
