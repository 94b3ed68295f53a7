package dev.tenon.cli;

import org.jspecify.annotations.Nullable;

final class IdeaCommands {
  private IdeaCommands() {}

  static @Nullable Action create(String name) {
    return null;
  }
}
