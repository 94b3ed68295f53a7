package dev.tenon.verification.verify;

/** Which steps a verification takes. */
public enum VerificationMode {
  /** All steps, as in {@code tenon verify}. */
  FULL,
  /**
   * The steps for a build. The scenarios already exist, the reviewer has judged the requirements,
   * and faults in the user's own work are repaired without asking.
   */
  BUILD,
  /**
   * For a build that an earlier version of Tenon left waiting. It takes all steps, but writes no
   * scenarios for a tiny change.
   */
  EARLIER_BUILD
}
