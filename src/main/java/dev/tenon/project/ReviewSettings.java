package dev.tenon.project;

import dev.tenon.os.Yaml;

/** The config's {@code review} section. */
public record ReviewSettings() {
  static ReviewSettings read(Yaml yaml) {
    return new ReviewSettings();
  }
}
