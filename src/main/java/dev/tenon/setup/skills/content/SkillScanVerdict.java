package dev.tenon.setup.skills.content;

import dev.tenon.system.StoredAs;
import java.util.Locale;

/** The result of a scan, from best to worst. */
@StoredAs("Level")
public enum SkillScanVerdict {
  CLEAN,
  WARNINGS,
  BLOCKED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
