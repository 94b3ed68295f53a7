package dev.tenon.discovery.thinking;

import java.util.Locale;

/** The two ways to examine a subject: looking for new ideas, or looking for weaknesses. */
enum BrainstormCritiqueMode {
  BRAINSTORM,
  CRITIQUE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
