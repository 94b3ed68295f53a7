package dev.tenon.run.attempt;

import dev.tenon.os.Words;
import java.util.List;

/**
 * Why an attempt did not land. It is a value: only faults of the surroundings are thrown.
 *
 * @param paths for a conflict, git's paths of the files or folders in which it lies
 */
public record Setback(
    Attempt.State state,
    String reason,
    String output,
    boolean hopeless,
    Cause cause,
    List<String> paths) {
  /** How much of the output an attempt's record keeps. */
  public static final int KEPT_OUTPUT = 4000;

  private Setback(Attempt.State state, String reason, String output, boolean hopeless) {
    this(state, reason, output, hopeless, Cause.OTHER, List.of());
  }

  public static Setback breach(String reason, String output) {
    return new Setback(Attempt.State.FAILED, reason, output, false, Cause.BREACH, List.of());
  }

  /** A conflict uses no attempt. */
  public static Setback conflict(String reason, String output, List<String> paths) {
    return new Setback(Attempt.State.INTERRUPTED, reason, output, false, Cause.CONFLICT, paths);
  }

  public static Setback failure(String reason, String output) {
    return new Setback(Attempt.State.FAILED, reason, output, false);
  }

  public static Setback hopeless(String reason, String output) {
    return new Setback(Attempt.State.FAILED, reason, output, true);
  }

  public static Setback blocked(String action) {
    return new Setback(Attempt.State.BLOCKED, action, "", true);
  }

  public static Setback interrupted(RuntimeException cause) {
    return interrupted(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
  }

  public static Setback interrupted(String reason) {
    return new Setback(Attempt.State.INTERRUPTED, reason, "", false);
  }

  /** The reason and the end of the output, for the message of a stop. */
  public String account() {
    return (reason + "\n" + Words.tail(output, 1500)).strip();
  }
}
