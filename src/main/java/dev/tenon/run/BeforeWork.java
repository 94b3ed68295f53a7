package dev.tenon.run;

import dev.tenon.check.WorktreePool;
import dev.tenon.os.Interruption;
import dev.tenon.os.StopException;
import dev.tenon.os.TenonException;
import dev.tenon.os.Threads;
import dev.tenon.plan.Task;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What is done once, before a run starts its first task. */
final class BeforeWork {
  private BeforeWork() {}

  /**
   * Warns of edits that the {@code due} tasks will not see, and stops the run if a gate fails
   * already. The worktrees for the agent and for checks are set up side by side.
   */
  static void check(Run run, List<Task> due, CheckoutWatch watch) {
    Site site = run.site();
    UnseenEdits.warning(site, due, watch.uncommitted()).ifPresent(run.listener()::note);
    String tip = site.tip().orElseThrow();
    // A direct change runs the gates once. The branch is tried only if they fail on the work.
    if (site.file.isDirectChange()) {
      if (site.workers == null && !run.options().fresh()) {
        WarmUp.startForLanding(site.project, tip);
      }
      return;
    }
    Interruption own = run.interruption().part();
    CompletableFuture<Boolean> agentsWorktree =
        Threads.start(() -> setUpForAgent(run, due, tip, own));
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
      var unused = Threads.join(agentsWorktree);
    }
  }

  private static boolean setUpForAgent(
      Run run, List<Task> due, String tip, Interruption interruption) {
    Site site = run.site();
    boolean hosted = run.flow().isHosted();
    if (site.workers != null
        || site.config.worktree().setup() == null
        || site.config.gates().isEmpty()
        || due.stream().noneMatch(Task::needsAgent)) {
      return false;
    }
    try {
      return !site.pool.hasInstalled(
              WorktreePool.Use.AGENTS, Workspace.home(site.project, site.config, hosted))
          && WarmUp.setUpForAgent(
              site, tip, hosted, Checks.ofRun(site, "set-up").watched(interruption, command -> {}));
    } catch (TenonException failed) {
      // The first task meets the same fault, and reports it.
      return false;
    }
  }
}
