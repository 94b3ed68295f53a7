package dev.tenon.run.testbed;

import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeExecutionServices;
import java.util.List;
import java.util.function.Supplier;

/** Runs checks in worktrees of this machine, and reuses earlier results. */
public record LocalTestbedFactory(WorktreeExecutionServices worktrees) implements TestbedFactory {
  @Override
  public Testbed open(
      String commit, List<Testbed.Step> steps, CheckExecutor checks, Testbed.Mode mode) {
    return CachingTestbed.open(worktrees, commit, checks, mode);
  }

  @Override
  public Testbed forCandidate(
      PreparedWorktree worktree,
      String commit,
      Supplier<List<Testbed.Step>> steps,
      CheckExecutor checks,
      Testbed.Mode mode) {
    return CachingTestbed.inWorktree(() -> worktree, worktrees, commit, checks, mode);
  }

  @Override
  public boolean usesCandidateWorktree() {
    return true;
  }

  @Override
  public boolean cachesResults() {
    return true;
  }

  @Override
  public String workerLabel(Testbed.Step step) {
    return "";
  }
}
