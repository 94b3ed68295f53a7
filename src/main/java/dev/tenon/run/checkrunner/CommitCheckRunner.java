package dev.tenon.run.checkrunner;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.results.TestResults;
import dev.tenon.model.Task;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.process.ShellJob;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs commands on one commit, either in a local worktree or on workers. */
public interface CommitCheckRunner extends AutoCloseable {
  /**
   * A command that is expected to run. A worker receives all its steps at once.
   *
   * @param worker the label that a worker must have, or ""
   * @param decisive whether the remaining steps are skipped if this step fails
   */
  record Step(String kind, String command, String worker, boolean decisive) {
    public static List<Step> of(Task task, List<String> checks, boolean decisive) {
      return checks.stream()
          .map(check -> new Step("check", check, task.workerLabel(), decisive))
          .toList();
    }
  }

  /**
   * Says which cached results may be reused, and whether old build output is removed before a
   * command runs.
   */
  enum Mode {
    /** Accepts any cached result. It is for a preliminary check, on which nothing lands. */
    ANY_RESULT(CheckIsolationLevel.CHECKOUT, CheckIsolationLevel.WARM),
    USUAL(CheckIsolationLevel.WARM, CheckIsolationLevel.WARM),
    /**
     * Ignores cached results. It is for finding the cause of a failure, which may be the machine.
     */
    RUN_AGAIN(null, CheckIsolationLevel.WARM),
    /**
     * Accepts the usual cached results, but removes old build output if a command has to run. A
     * verification then does not need to run a slow gate a second time.
     */
    FINAL_IF_RUN(CheckIsolationLevel.WARM, CheckIsolationLevel.FINAL),
    FINAL(CheckIsolationLevel.FINAL, CheckIsolationLevel.FINAL);

    private final @Nullable CheckIsolationLevel accepted;
    private final CheckIsolationLevel worktree;

    Mode(@Nullable CheckIsolationLevel accepted, CheckIsolationLevel worktree) {
      this.accepted = accepted;
      this.worktree = worktree;
    }

    Optional<CheckIsolationLevel> accepted() {
      return Optional.ofNullable(accepted);
    }

    CheckIsolationLevel worktree() {
      return worktree;
    }
  }

  /**
   * Sets the check runner up. If that fails, it closes the check runner and throws an error that
   * stops the run.
   */
  static <T extends CommitCheckRunner> T requireSetUp(T checkRunner) {
    try {
      checkRunner
          .setUp()
          .ifPresent(
              failed -> {
                throw PreparedWorktree.setUpFailedError(failed);
              });
      return checkRunner;
    } catch (RuntimeException e) {
      checkRunner.close();
      throw e;
    }
  }

  /** Copies the untracked files and runs the set-up. Returns the set-up's failure, if any. */
  Optional<AttemptFailure> setUp();

  ShellJob.Result run(String kind, String command);

  /** Runs a command even if it has a cached result, and does not cache the new result. */
  ShellJob.Result runAgain(String kind, String command);

  /** Returns the test results of a command that has run on this check runner. */
  TestResults testResults(String command);

  /** Whether {@link #run} would reuse a result. */
  default boolean hasCachedPass(String kind, String command) {
    return false;
  }

  /** Whether a command that runs again finds the files that earlier commands have built. */
  default boolean keepsBuildOutput() {
    return true;
  }

  /** Runs a command, and returns its failure, if any. */
  default Optional<AttemptFailure> runAndGetFailure(String kind, String command) {
    return failure(kind, command, run(kind, command));
  }

  /**
   * Converts the result of a command that has run here into a failure, if it failed. The failure's
   * output starts with the failed tests.
   */
  default Optional<AttemptFailure> failure(String kind, String command, ShellJob.Result result) {
    return result.ok()
        ? Optional.empty()
        : CheckExecutor.failure(
            kind,
            command,
            result.withOutput(
                testResults(command)
                    .describeFailure(result.output(), AttemptFailure.MAX_OUTPUT_LENGTH)));
  }

  @Override
  void close();
}
