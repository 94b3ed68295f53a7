package dev.tenon.verification.findings;

import dev.tenon.system.StoredAs;
import java.util.Locale;

/** How serious a finding is, with the most serious level first. */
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
