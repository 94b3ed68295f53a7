package dev.tenon.workflow.findings;

import java.util.Locale;

/** How much harm a finding does, worst first. */
public enum Severity {
  CRITICAL,
  IMPORTANT,
  SUGGESTION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
