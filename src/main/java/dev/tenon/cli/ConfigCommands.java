package dev.tenon.cli;

import org.jspecify.annotations.Nullable;

final class ConfigCommands {
  private ConfigCommands() {}

  static @Nullable Action create(String name) {
    return null;
  }
}
