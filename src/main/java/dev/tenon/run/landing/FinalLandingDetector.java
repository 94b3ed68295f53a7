package dev.tenon.run.landing;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.testbed.TestbedFactory;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Recognises the landing that completes a plan which is verified next. That landing is checked
 * alone and with old build output removed, as a verdict demands, so the verdict reuses its results.
 * A wrong guess costs only time, since the verdict runs whatever it finds no result for.
 */
public final class FinalLandingDetector {
  private final boolean savesARun;
  private final Set<String> arrived = ConcurrentHashMap.newKeySet();

  public FinalLandingDetector(Config config, TestbedFactory testbeds, RunOptions options) {
    // Workers' results are not kept, and end gates get a run without old output in any case.
    this.savesARun =
        options.verdictFollows()
            && !options.fresh()
            && testbeds.cachesResults()
            && !config.gates().isEmpty()
            && config.gateDefinitions().stream().noneMatch(Gate::atEnd);
  }

  /** Notes that the task's work is about to join the merge queue. */
  public void arrive(Task task) {
    arrived.add(task.id());
  }

  /** Whether every open task has arrived, so that the latest one is expected to land last. */
  public boolean isDue(Plan plan) {
    return savesARun
        && plan.tasks().stream()
            .allMatch(task -> task.status().isClosed() || arrived.contains(task.id()));
  }
}
