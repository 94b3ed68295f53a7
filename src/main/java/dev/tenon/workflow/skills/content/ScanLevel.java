package dev.tenon.workflow.skills.content;

import dev.tenon.os.StoredAs;
import java.util.Locale;

/** How a scan ends, from best to worst. */
@StoredAs("Level")
public enum ScanLevel {
  CLEAN,
  WARNINGS,
  BLOCKED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
