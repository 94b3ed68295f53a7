package dev.tenon.run.testbed;

import dev.tenon.check.Isolation;
import dev.tenon.check.results.TestResults;
import dev.tenon.os.process.Job;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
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
    ANY_RESULT(Isolation.CHECKOUT, Isolation.WARM),
    USUAL(Isolation.WARM, Isolation.WARM),
    /** For finding the cause of a failure, which may be that the machine has changed. */
    RUN_AGAIN(null, Isolation.WARM),
    /** For a slow gate, which a verdict then need not run a second time. */
    FINAL_IF_RUN(Isolation.WARM, Isolation.FINAL),
    FINAL(Isolation.FINAL, Isolation.FINAL);

    private final @Nullable Isolation accepted;
    private final Isolation worktree;

    Mode(@Nullable Isolation accepted, Isolation worktree) {
      this.accepted = accepted;
      this.worktree = worktree;
    }

    Optional<Isolation> accepted() {
      return Optional.ofNullable(accepted);
    }

    Isolation worktree() {
      return worktree;
    }
  }

  /**
   * For a commit of the branch, where a failed set-up is nobody's attempt, and stops the run.
   * Workers' results are not kept, since this machine cannot tell what tools they have.
   */
  static Testbed of(Site site, String commit, List<Step> steps, Checks checks, Mode mode) {
    return site.workers == null
        ? CachingTestbed.open(site, commit, checks, mode)
        : requireSetUp(
            new RemoteTestbed(
                site, site.workers, commit, steps, checks, mode.worktree == Isolation.FINAL));
  }

  /** Sets the testbed up, or closes it and stops the run. */
  static <T extends Testbed> T requireSetUp(T testbed) {
    try {
      testbed
          .setUp()
          .ifPresent(
              failed -> {
                throw Workspace.stopForSetUp(failed);
              });
      return testbed;
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  /** Brings in the copied files and runs the set-up, and tells how that failed if it did. */
  Optional<Setback> setUp();

  Job.Result run(String kind, String command);

  /** Runs a command whatever results are kept, and keeps none. */
  Job.Result runAgain(String kind, String command);

  /** What a command that has been run here reported about its tests. */
  TestResults tests(String command);

  /** Whether {@link #run} would reuse a result. */
  default boolean hasPassed(String kind, String command) {
    return false;
  }

  /** Runs a command, and tells how it failed if it did. */
  default Optional<Setback> prove(String kind, String command) {
    return failure(kind, command, run(kind, command));
  }

  /** How a command that has been run here failed, if it did. The failed tests come first. */
  default Optional<Setback> failure(String kind, String command, Job.Result result) {
    return result.ok()
        ? Optional.empty()
        : Checks.failure(
            kind,
            command,
            result.withOutput(tests(command).explain(result.output(), Setback.KEPT_OUTPUT)));
  }

  @Override
  void close();
}
