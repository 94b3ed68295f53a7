package dev.tenon.cli;

import org.jspecify.annotations.Nullable;

final class RuleCommands {
  private RuleCommands() {}

  static @Nullable Action create(String name) {
    return null;
  }
}
