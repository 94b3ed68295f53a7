package dev.tenon.discovery.thinking;

import java.util.Locale;

/** The two ways to think about a subject: widen it, or find its faults. */
enum ThinkingMode {
  BRAINSTORM,
  CRITIQUE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
