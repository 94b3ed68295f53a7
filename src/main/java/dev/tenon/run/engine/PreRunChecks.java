package dev.tenon.run.engine;

import dev.tenon.check.WorktreePool;
import dev.tenon.model.Task;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.RunContext;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Interruption;
import dev.tenon.system.StopException;
import dev.tenon.system.TenonException;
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
    RunContext runContext = run.runContext();
    UncommittedEditWarning.warning(runContext, due, watch.uncommitted())
        .ifPresent(run.listener()::note);
    String tip = runContext.tip().orElseThrow();
    // A direct change runs the gates once. The branch is tried only if they fail on the work.
    if (runContext.file.isDirectChange()) {
      if (runContext.remote == null && !run.options().fresh()) {
        CacheWarmUp.startForLanding(runContext.project, tip);
      }
      return;
    }
    Interruption own = run.interruption().part();
    CompletableFuture<Boolean> agentsWorktree =
        BackgroundThreads.start(() -> setUpForAgent(run, due, tip, own));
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

  private static boolean setUpForAgent(
      ActiveRun run, List<Task> due, String tip, Interruption interruption) {
    RunContext runContext = run.runContext();
    boolean hosted = run.session().responders().isHosted();
    if (runContext.remote != null
        || runContext.config.worktree().setup() == null
        || runContext.config.gates().isEmpty()
        || due.stream().noneMatch(Task::needsAgent)) {
      return false;
    }
    try {
      return !runContext.pool.hasInstalled(
              WorktreePool.Use.AGENTS,
              PreparedWorktree.home(runContext.project, runContext.config, hosted))
          && CacheWarmUp.setUpForAgent(
              runContext,
              tip,
              hosted,
              CheckExecutor.ofRun(runContext, "set-up").watched(interruption, command -> {}));
    } catch (TenonException failed) {
      // The first task meets the same fault, and reports it.
      return false;
    }
  }
}
