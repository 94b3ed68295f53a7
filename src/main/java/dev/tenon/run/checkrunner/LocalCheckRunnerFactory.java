package dev.tenon.run.checkrunner;

import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeExecutionServices;
import java.util.List;
import java.util.function.Supplier;

/** Runs checks in worktrees of this machine, and reuses earlier results. */
public record LocalCheckRunnerFactory(WorktreeExecutionServices worktrees)
    implements CheckRunnerFactory {
  @Override
  public CommitCheckRunner open(
      String commit,
      List<CommitCheckRunner.Step> steps,
      CheckExecutor checks,
      CommitCheckRunner.Mode mode) {
    return CachingCommitCheckRunner.open(worktrees, commit, checks, mode);
  }

  @Override
  public CommitCheckRunner forCandidate(
      PreparedWorktree worktree,
      String commit,
      Supplier<List<CommitCheckRunner.Step>> steps,
      CheckExecutor checks,
      CommitCheckRunner.Mode mode) {
    return CachingCommitCheckRunner.inWorktree(() -> worktree, worktrees, commit, checks, mode);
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
  public String workerLabel(CommitCheckRunner.Step step) {
    return "";
  }
}
