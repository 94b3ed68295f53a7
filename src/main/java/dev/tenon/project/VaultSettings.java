package dev.tenon.project;

import dev.tenon.os.Yaml;

/** The config's {@code vault} section. */
public record VaultSettings() {
  static VaultSettings read(Yaml yaml) {
    return new VaultSettings();
  }
}
