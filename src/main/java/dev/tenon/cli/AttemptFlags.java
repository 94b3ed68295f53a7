package dev.tenon.cli;

import dev.tenon.run.context.RunOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that apply to each attempt at a task, in every command that runs tasks. */
final class AttemptFlags {
  @Option(
      names = "--attempts",
      paramLabel = "N",
      order = 11,
      description = "The number of attempts for each task. Default: 2.")
  @Nullable Integer attempts;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      order = 12,
      description = "The time limit for each agent, check and set-up. Default: 30m.")
  @Nullable String timeout;

  @Option(
      names = "--step",
      order = 20,
      description = "Show each task's diff, and ask before it lands.")
  boolean step;

  @Option(
      names = "--waive",
      order = 21,
      description =
          "Allow the gate failures that existed before the work. New failures still count.")
  boolean waive;

  /** Returns the options of a run that takes all tasks, one at a time. */
  RunOptions oneAtATime(boolean fresh, boolean endGatesAtLanding, boolean restart) {
    return new RunOptions(
        1,
        checkedAttempts(),
        timeoutMillis(),
        List.of(),
        List.of(),
        null,
        step,
        waive,
        fresh,
        endGatesAtLanding,
        /* verdictFollows= */ false,
        restart);
  }

  @Nullable Integer checkedAttempts() {
    return OptionValidator.positiveIfGiven("--attempts", attempts);
  }

  @Nullable Long timeoutMillis() {
    return OptionValidator.timeoutMillis(timeout);
  }
}
