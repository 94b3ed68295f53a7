package dev.tenon.model;

import java.util.Locale;

/**
 * The status of a task. {@code FAILED} is derived from the records of its attempts, and is never
 * written in a plan.
 */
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

  /** Whether the task needs no more work, because it is done, skipped or cancelled. */
  public boolean isClosed() {
    return satisfiesNeeds() || this == CANCELLED;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
