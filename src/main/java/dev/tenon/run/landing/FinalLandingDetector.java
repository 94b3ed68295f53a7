package dev.tenon.run.landing;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.run.checkrunner.CheckRunnerFactory;
import dev.tenon.run.context.RunOptions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Recognises the last landing of a plan that will be verified next. That landing is checked alone
 * and without old build output, as a verification requires, so the verification can reuse its
 * results. A wrong guess only costs time, because the verification runs every command that has no
 * cached result.
 */
public final class FinalLandingDetector {
  private final boolean savesARun;
  private final Set<String> arrived = ConcurrentHashMap.newKeySet();

  public FinalLandingDetector(Config config, CheckRunnerFactory checkRunners, RunOptions options) {
    // Nothing is gained on workers, whose results are not cached, or with end gates, which cause a
    // run without old build output anyway.
    this.savesARun =
        options.verdictFollows()
            && !options.fresh()
            && checkRunners.cachesResults()
            && !config.gates().isEmpty()
            && config.gateDefinitions().stream().noneMatch(Gate::atEnd);
  }

  /** Records that the task's work is about to join the merge queue. */
  public void recordQueued(Task task) {
    arrived.add(task.id());
  }

  /** Whether every open task has reached the queue, so that the latest is expected to land last. */
  public boolean isFinalLanding(Plan plan) {
    return savesARun
        && plan.tasks().stream()
            .allMatch(task -> task.status().isClosed() || arrived.contains(task.id()));
  }
}
