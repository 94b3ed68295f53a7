package dev.tenon.attempt;

/** Whether the next attempt may build on this one. {@link FailureKind} says what went wrong. */
public enum FailureCause {
  /** The work is sound to build on. */
  OTHER,
  /** The work broke a rule, so nothing of it should carry over. */
  BREACH,
  /** It does not fit what has landed since it began, through no fault of its own. */
  CONFLICT,
  /** The record is from release 0.1, which stored no cause. */
  UNKNOWN
}
