package dev.tenon.run.testbed;

import dev.tenon.os.process.Job;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.List;
import java.util.Optional;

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

  /** For a commit of the branch, where a failed set-up is nobody's attempt, and stops the run. */
  public static Testbed of(
      Site site, String commit, List<Step> steps, Checks checks, boolean fresh) {
    Testbed testbed;
    if (site.workers != null) {
      testbed = new RemoteTestbed(site, site.workers, commit, steps, checks, fresh);
    } else {
      testbed = LocalTestbed.open(site, commit, checks, fresh);
    }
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

  /** Runs a command, and tells how it failed if it did. */
  default Optional<Setback> prove(String kind, String command) {
    return Checks.failure(kind, command, run(kind, command));
  }

  @Override
  void close();
}
