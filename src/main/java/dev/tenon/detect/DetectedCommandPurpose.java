package dev.tenon.detect;

import dev.tenon.system.StoredAs;

/** What a detected command is for, such as installing packages or running tests. */
@StoredAs("Purpose")
public enum DetectedCommandPurpose {
  SETUP("Set up"),
  LINT("Lint"),
  TYPES("Check types"),
  BUILD("Build"),
  TEST("Test"),
  SERVE("Dev server");

  private final String label;

  DetectedCommandPurpose(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public boolean isGate() {
    return this != SETUP && this != SERVE;
  }
}
