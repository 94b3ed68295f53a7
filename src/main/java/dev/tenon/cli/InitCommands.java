package dev.tenon.cli;

import org.jspecify.annotations.Nullable;

final class InitCommands {
  private InitCommands() {}

  static @Nullable Action create(String name) {
    return null;
  }
}
