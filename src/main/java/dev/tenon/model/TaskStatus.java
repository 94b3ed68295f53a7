package dev.tenon.model;

import java.util.Locale;

/** Where a task stands. {@code FAILED} comes from attempts, and is never written in a plan. */
public enum TaskStatus {
  TODO,
  DOING,
  DONE,
  FAILED,
  BLOCKED,
  SKIPPED,
  CANCELLED;

  /** Whether tasks that need this one may start. */
  public boolean satisfiesNeeds() {
    return this == DONE || this == SKIPPED;
  }

  /** Whether nothing is left to do about it. */
  public boolean isClosed() {
    return satisfiesNeeds() || this == CANCELLED;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
