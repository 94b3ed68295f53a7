package dev.tenon.cli;

import org.jspecify.annotations.Nullable;

final class SkillCommands {
  private SkillCommands() {}

  static @Nullable Action create(String name) {
    return null;
  }
}
