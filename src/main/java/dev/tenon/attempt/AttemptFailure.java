package dev.tenon.attempt;

import dev.tenon.system.Strings;
import java.util.List;

/**
 * Why an attempt did not land. It is a value: only faults of the surroundings are thrown.
 *
 * @param paths for a conflict, git's paths of the files or folders in which it lies
 */
public record AttemptFailure(
    Attempt.State state,
    String reason,
    String output,
    boolean hopeless,
    FailureCause cause,
    List<String> paths) {
  /** How much of the output an attempt's record keeps. */
  public static final int KEPT_OUTPUT = 4000;

  private AttemptFailure(Attempt.State state, String reason, String output, boolean hopeless) {
    this(state, reason, output, hopeless, FailureCause.OTHER, List.of());
  }

  public static AttemptFailure breach(String reason, String output) {
    return new AttemptFailure(
        Attempt.State.FAILED, reason, output, false, FailureCause.BREACH, List.of());
  }

  /** A conflict uses no attempt. */
  public static AttemptFailure conflict(String reason, String output, List<String> paths) {
    return new AttemptFailure(
        Attempt.State.INTERRUPTED, reason, output, false, FailureCause.CONFLICT, paths);
  }

  public static AttemptFailure failure(String reason, String output) {
    return new AttemptFailure(Attempt.State.FAILED, reason, output, false);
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

  /** The reason and the end of the output, for the message of a stop. */
  public String account() {
    return (reason + "\n" + Strings.tail(output, 1500)).strip();
  }
}
