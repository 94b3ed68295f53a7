package dev.tenon.verification.hook;

import dev.tenon.attempt.AttemptFailure;

/**
 * Something that the stop hook has found in the uncommitted changes.
 *
 * @param summary one sentence, for both the agent and the user
 * @param details the output of the failed command, or ""
 * @param mayBeIntended whether good work can have this finding too. The agent is then told only
 *     once.
 */
record StopHookFinding(String summary, String details, boolean mayBeIntended) {
  static StopHookFinding of(AttemptFailure failure) {
    String reason = failure.reason();
    return new StopHookFinding(
        Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".",
        failure.output(),
        false);
  }
}
