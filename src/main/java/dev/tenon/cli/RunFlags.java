package dev.tenon.cli;

import dev.tenon.run.RunCommandArguments;
import dev.tenon.run.context.RunOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that control how a plan's tasks are run. */
final class RunFlags {
  static final String RESTART = "Start clean, without the work of earlier attempts.";
  static final String FRESH =
      "Run checks and gates again, even where they have passed on this code.";

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      order = 10,
      description = "The number of tasks that run in parallel. Default: 4.")
  @Nullable Integer jobs;

  @Mixin AttemptFlags attempt = new AttemptFlags();

  @Option(names = "--fresh", order = 21, description = FRESH)
  boolean fresh;

  @Option(names = "--restart", order = 21, description = RESTART)
  boolean restart;

  @Option(
      names = "--branch",
      order = 22,
      description = "Work on a new branch named after the feature.")
  boolean branch;

  @Option(
      names = "--worktree",
      order = 23,
      description = "Like --branch, but in a separate worktree for the feature.")
  boolean worktree;

  RunOptions options(List<String> only, List<String> skip, @Nullable String fromTask) {
    return new RunOptions(
        OptionValidator.positiveIfGiven("--jobs", jobs),
        attempt.checkedAttempts(),
        attempt.timeoutMillis(),
        only,
        skip,
        fromTask,
        attempt.step,
        attempt.waive,
        fresh,
        false,
        false,
        restart);
  }

  RunCommandArguments.Place place() {
    return worktree
        ? RunCommandArguments.Place.WORKTREE
        : branch ? RunCommandArguments.Place.BRANCH : RunCommandArguments.Place.HERE;
  }
}
