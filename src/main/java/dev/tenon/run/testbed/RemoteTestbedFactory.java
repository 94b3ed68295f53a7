package dev.tenon.run.testbed;

import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeExecutionServices;
import java.util.List;
import java.util.function.Supplier;

/**
 * Sends checks to workers. Their results are not cached, since this machine cannot tell what tools
 * they have.
 */
public record RemoteTestbedFactory(WorktreeExecutionServices worktrees, JobDispatcher jobs)
    implements TestbedFactory {
  @Override
  public Testbed open(
      String commit, List<Testbed.Step> steps, CheckExecutor checks, Testbed.Mode mode) {
    boolean fresh = mode.worktree() == CheckIsolationLevel.FINAL;
    return Testbed.requireSetUp(new RemoteTestbed(worktrees, jobs, commit, steps, checks, fresh));
  }

  @Override
  public Testbed forCandidate(
      PreparedWorktree worktree,
      String commit,
      Supplier<List<Testbed.Step>> steps,
      CheckExecutor checks,
      Testbed.Mode mode) {
    return new RemoteTestbed(worktrees, jobs, commit, steps.get(), checks, /* fresh= */ false);
  }

  @Override
  public boolean usesCandidateWorktree() {
    return false;
  }

  @Override
  public boolean cachesResults() {
    return false;
  }

  @Override
  public String workerLabel(Testbed.Step step) {
    return step.worker();
  }
}
