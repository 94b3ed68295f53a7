package dev.tenon.project;

import dev.tenon.os.Yaml;

/** The config's {@code finish} section. */
public record FinishSettings() {
  static FinishSettings read(Yaml yaml) {
    return new FinishSettings();
  }
}
