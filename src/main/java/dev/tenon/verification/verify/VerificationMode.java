package dev.tenon.verification.verify;

/** Which steps a verification takes. */
public enum VerificationMode {
  /** All of them, for {@code tenon verify}. */
  FULL,
  /**
   * Those of a build: its scenarios exist already, its reviewer has judged the requirements, and
   * its own faults are repaired without a question.
   */
  BUILD,
  /**
   * For a build that an earlier version left waiting. It takes all steps, but writes no scenarios
   * for a tiny change.
   */
  EARLIER_BUILD
}
