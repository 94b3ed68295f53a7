package dev.tenon.workflow.skills.content;

import java.util.Locale;

/** How a scan ends, from best to worst. */
public enum Level {
  CLEAN,
  WARNINGS,
  BLOCKED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
