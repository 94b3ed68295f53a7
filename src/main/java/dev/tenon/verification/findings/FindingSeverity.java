package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import java.util.Locale;

/** How much harm a finding does, worst first. */
@StoredAs("Severity")
public enum FindingSeverity {
  CRITICAL,
  IMPORTANT,
  SUGGESTION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
