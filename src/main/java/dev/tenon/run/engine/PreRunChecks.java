package dev.tenon.run.engine;

import dev.tenon.model.Task;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Interruption;
import dev.tenon.system.StopException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What is done once, before a run starts its first task. */
final class PreRunChecks {
  private PreRunChecks() {}

  /**
   * Warns of edits that the {@code due} tasks will not see, and stops the run if a gate fails
   * already. The worktrees for the agent and for checks are set up side by side.
   */
  static void check(ActiveRun run, List<Task> due, CheckoutChangeWatcher watch) {
    UncommittedEditWarning.warning(run.planBranch(), run.worktrees(), due, watch.uncommitted())
        .ifPresent(run.listener()::note);
    String tip = run.planBranch().tip().orElseThrow();
    // A direct change runs the gates once. The branch is tried only if they fail on the work.
    if (run.file().isDirectChange()) {
      run.executor().warmUpForLanding(run, tip);
      return;
    }
    Interruption own = run.interruption().part();
    CompletableFuture<Boolean> agentsWorktree =
        BackgroundThreads.start(
            () ->
                due.stream().anyMatch(Task::needsAgent)
                    && run.executor().warmUpForAgent(run, tip, own));
    try {
      try {
        run.gates()
            .requirePassing(tip, due.stream().flatMap(task -> task.files().stream()).toList());
      } catch (StopException stop) {
        // What the user mends before the next run has not happened during this one.
        watch.end();
        throw stop;
      }
    } catch (RuntimeException stop) {
      var unused = own.request();
      throw stop;
    } finally {
      var unused = BackgroundThreads.join(agentsWorktree);
    }
  }
}
