package dev.tenon.run.testbed;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.IsolationLevel;
import dev.tenon.check.results.TestResults;
import dev.tenon.model.Task;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.process.ShellJob;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A commit that commands are tried on: in a worktree here, or on workers. */
public interface Testbed extends AutoCloseable {
  /**
   * A command that will be asked for. Workers get them all at once.
   *
   * @param worker the label that a worker must have, or ""
   * @param decisive whether its failure makes the rest needless
   */
  record Step(String kind, String command, String worker, boolean decisive) {
    public static List<Step> of(Task task, List<String> checks, boolean decisive) {
      return checks.stream()
          .map(check -> new Step("check", check, task.worker(), decisive))
          .toList();
    }
  }

  /** Which kept results serve, and whether old build output is removed for what has to run. */
  enum Mode {
    /** For a look ahead, on which nothing lands. */
    ANY_RESULT(IsolationLevel.CHECKOUT, IsolationLevel.WARM),
    USUAL(IsolationLevel.WARM, IsolationLevel.WARM),
    /** For finding the cause of a failure, which may be that the machine has changed. */
    RUN_AGAIN(null, IsolationLevel.WARM),
    /** For a slow gate, which a verdict then need not run a second time. */
    FINAL_IF_RUN(IsolationLevel.WARM, IsolationLevel.FINAL),
    FINAL(IsolationLevel.FINAL, IsolationLevel.FINAL);

    private final @Nullable IsolationLevel accepted;
    private final IsolationLevel worktree;

    Mode(@Nullable IsolationLevel accepted, IsolationLevel worktree) {
      this.accepted = accepted;
      this.worktree = worktree;
    }

    Optional<IsolationLevel> accepted() {
      return Optional.ofNullable(accepted);
    }

    IsolationLevel worktree() {
      return worktree;
    }
  }

  /** Sets the testbed up, or closes it and stops the run. */
  static <T extends Testbed> T requireSetUp(T testbed) {
    try {
      testbed
          .setUp()
          .ifPresent(
              failed -> {
                throw PreparedWorktree.stopForSetUp(failed);
              });
      return testbed;
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  /** Brings in the copied files and runs the set-up, and tells how that failed if it did. */
  Optional<AttemptFailure> setUp();

  ShellJob.Result run(String kind, String command);

  /** Runs a command whatever results are kept, and keeps none. */
  ShellJob.Result runAgain(String kind, String command);

  /** What a command that has been run here reported about its tests. */
  TestResults tests(String command);

  /** Whether {@link #run} would reuse a result. */
  default boolean hasPassed(String kind, String command) {
    return false;
  }

  /** Whether a command that runs again finds the files that earlier commands have built. */
  default boolean keepsBuildOutput() {
    return true;
  }

  /** Runs a command, and tells how it failed if it did. */
  default Optional<AttemptFailure> prove(String kind, String command) {
    return failure(kind, command, run(kind, command));
  }

  /** How a command that has been run here failed, if it did. The failed tests come first. */
  default Optional<AttemptFailure> failure(String kind, String command, ShellJob.Result result) {
    return result.ok()
        ? Optional.empty()
        : CheckExecutor.failure(
            kind,
            command,
            result.withOutput(tests(command).explain(result.output(), AttemptFailure.KEPT_OUTPUT)));
  }

  @Override
  void close();
}
