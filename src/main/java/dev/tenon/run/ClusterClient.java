package dev.tenon.run;

import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.cluster.TemporalJobDispatcher;
import dev.tenon.run.cluster.TemporalSdkCheck;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Connects a workflow to the workers of a cluster, for as long as it has jobs for them. */
public record ClusterClient(RunCommandArguments.Cluster cluster, WorkflowContext context) {
  public ClusterClient {
    TemporalSdkCheck.require();
  }

  /** Throws unless the server answers and some worker serves the project's repository. */
  public void requireWorker() {
    // No job is sent, so nothing is written to the folder.
    try (var dispatcher = connect(context.project(), context.project().privateFolder())) {
      dispatcher.requireWorkers(List.of(""), context.interruption());
    }
  }

  /**
   * Calls {@code work} with a dispatcher for a plan's jobs, once each label has a worker. The label
   * "" stands for any worker.
   */
  public <T> T withWorkers(
      PlanFile file, Plan plan, List<String> labels, Function<JobDispatcher, T> work) {
    try (var dispatcher = connect(file.project(), file.recordsFolder(plan))) {
      dispatcher.requireWorkers(labels, context.interruption());
      // The guard makes Ctrl-C wait for this block, so that the jobs' refs are deleted too.
      return context
          .interruption()
          .guard(
              () -> {
                try {
                  return work.apply(dispatcher);
                } finally {
                  dispatcher.deleteFinishedJobRefs();
                }
              });
    }
  }

  private TemporalJobDispatcher connect(Project project, Path records) {
    return new TemporalJobDispatcher(
        cluster.address(),
        Duration.ofMillis(cluster.silenceMillis()),
        project,
        records,
        context.listener()::note);
  }
}
