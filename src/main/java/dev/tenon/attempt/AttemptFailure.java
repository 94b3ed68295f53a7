package dev.tenon.attempt;

import dev.tenon.project.knowledge.ProjectRule;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * The reason why an attempt did not land. Such a failure is returned as a value. Exceptions are
 * used only for faults of the environment.
 *
 * @param rule the project rule that the work broke, in quotes, or ""
 * @param paths after a conflict, the git paths of the files or folders that are in conflict
 */
public record AttemptFailure(
    Attempt.State state,
    String reason,
    String output,
    boolean hopeless,
    FailedWorkUsability cause,
    AttemptFailureKind kind,
    String rule,
    List<String> paths) {
  /** The number of characters of output that an attempt's record keeps. */
  public static final int MAX_OUTPUT_LENGTH = 4000;

  private AttemptFailure(Attempt.State state, String reason, String output, boolean hopeless) {
    this(
        state,
        reason,
        output,
        hopeless,
        FailedWorkUsability.OTHER,
        AttemptFailureKind.OTHER,
        "",
        List.of());
  }

  public static AttemptFailure breach(String reason, String output) {
    return failure(reason, output).asBreach();
  }

  public static AttemptFailure brokenRule(
      AttemptFailureKind kind, ProjectRule rule, String reason, String output) {
    return new AttemptFailure(
        Attempt.State.FAILED,
        reason,
        output,
        false,
        FailedWorkUsability.BREACH,
        kind,
        rule.quoted(),
        List.of());
  }

  /** Creates the failure for a conflict, which does not use up one of the task's attempts. */
  public static AttemptFailure conflict(String reason, String output, List<String> paths) {
    return new AttemptFailure(
        Attempt.State.INTERRUPTED,
        reason,
        output,
        false,
        FailedWorkUsability.CONFLICT,
        AttemptFailureKind.OTHER,
        "",
        paths);
  }

  public static AttemptFailure failure(String reason, String output) {
    return new AttemptFailure(Attempt.State.FAILED, reason, output, false);
  }

  public static AttemptFailure failedCheck(String reason, String output) {
    return failure(reason, output).withKind(AttemptFailureKind.CHECK_FAILED);
  }

  public static AttemptFailure hopeless(String reason, String output) {
    return new AttemptFailure(Attempt.State.FAILED, reason, output, true);
  }

  public static AttemptFailure blocked(String action) {
    return new AttemptFailure(Attempt.State.BLOCKED, action, "", true);
  }

  public static AttemptFailure interrupted(RuntimeException cause) {
    return interrupted(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
  }

  public static AttemptFailure interrupted(String reason) {
    return new AttemptFailure(Attempt.State.INTERRUPTED, reason, "", false);
  }

  /** The failure with which an attempt has ended. */
  public static AttemptFailure of(Attempt ended) {
    Attempt.Ending ending = ended.ending();
    return new AttemptFailure(
        ended.state(),
        ending.reason(),
        ending.output(),
        ending.hopeless(),
        ending.cause(),
        ending.kind(),
        ending.rule(),
        ending.paths());
  }

  public AttemptFailure withKind(AttemptFailureKind newKind) {
    return new AttemptFailure(state, reason, output, hopeless, cause, newKind, rule, paths);
  }

  public AttemptFailure withReason(String newReason) {
    return new AttemptFailure(state, newReason, output, hopeless, cause, kind, rule, paths);
  }

  /** Returns this failure marked as a breach, so that the next attempt does not reuse the work. */
  public AttemptFailure asBreach() {
    return new AttemptFailure(
        state, reason, output, hopeless, FailedWorkUsability.BREACH, kind, rule, paths);
  }

  /** Returns the reason and the end of the output, for the error message of a run that stops. */
  public String describe() {
    return (reason + "\n" + Strings.tail(output, 1500)).strip();
  }
}
