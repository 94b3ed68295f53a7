package dev.tenon.run.testbed;

import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import java.util.List;
import java.util.function.Supplier;

/** Opens testbeds where a run's checks take place: on this machine, or on workers. */
public interface TestbedFactory {
  /**
   * For a commit of the branch, where a failed set-up is no attempt's fault, and stops the run.
   *
   * @param steps the commands that are expected to run there
   */
  Testbed open(String commit, List<Testbed.Step> steps, CheckExecutor checks, Testbed.Mode mode);

  /**
   * For a commit that is about to land, and was made in {@code worktree}. The caller calls {@link
   * Testbed#setUp}.
   */
  Testbed forCandidate(
      PreparedWorktree worktree,
      String commit,
      Supplier<List<Testbed.Step>> steps,
      CheckExecutor checks,
      Testbed.Mode mode);

  /** Whether a candidate's commands run in its own worktree, which the caller must then set up. */
  boolean usesCandidateWorktree();

  /** Whether a command's pass is stored, so that a later testbed can reuse it. */
  boolean cachesResults();

  /**
   * The label of the workers that run this step, or "". Steps with one label can share a testbed.
   */
  String workerLabel(Testbed.Step step);
}
