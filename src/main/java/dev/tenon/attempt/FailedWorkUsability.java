package dev.tenon.attempt;

/**
 * Says whether the next attempt may build on the work of a failed attempt. {@link
 * AttemptFailureKind} says what went wrong.
 */
public enum FailedWorkUsability {
  /** The next attempt may build on the work. */
  OTHER,
  /** The work broke a rule, so the next attempt must not reuse any of it. */
  BREACH,
  /** The work conflicts with commits that landed after the attempt began. This is not its fault. */
  CONFLICT,
  /** The record is from release 0.1, which stored no cause, or from a newer version. */
  UNKNOWN
}
