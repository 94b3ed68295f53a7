package dev.tenon.workflow.run;

import dev.tenon.agent.Nesting;
import dev.tenon.cluster.Coordinator;
import dev.tenon.cluster.Sdk;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.RunResult;
import dev.tenon.run.RunStarter;
import dev.tenon.run.attempt.Costs;
import dev.tenon.run.schedule.Scheduler;
import dev.tenon.run.site.Publisher;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Workers;
import dev.tenon.run.team.Teammates;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.detect.MissingGates;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a plan on the current branch, or on one of the feature's own. */
public final class RunWorkflow implements Workflow<RunRequest> {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public Class<RunRequest> inputType() {
    return RunRequest.class;
  }

  @Override
  public String subject(RunRequest request) {
    return request.plan().subject();
  }

  @Override
  public RunReport run(RunRequest request, Workbench bench) {
    PlanFile named = bench.plan(request.plan());
    Nesting.refuse(named.project());
    RunRequest.Cluster cluster = request.cluster();
    if (cluster == null) {
      return run(named, request, bench, null);
    }
    Sdk.require();
    Plan plan = named.requireValid(named.read());
    try (var coordinator =
        new Coordinator(
            cluster.address(),
            Duration.ofMillis(cluster.silenceMillis()),
            named.project(),
            named.records(plan),
            bench.listener()::note)) {
      coordinator.requireWorkers(
          labels(
              plan,
              request
                  .options()
                  .selection(named, plan)
                  .and(new Teammates(named, () -> plan)::allows)),
          bench.interruption());
      // Ctrl-C waits for this, so that the jobs' refs are cleared too.
      return bench
          .interruption()
          .guard(
              () -> {
                try {
                  return run(named, request, bench, coordinator);
                } finally {
                  coordinator.clearUp();
                }
              });
    }
  }

  /** Those of the tasks to be done, and of the finished ones, whose checks run again. */
  private static List<String> labels(Plan plan, Predicate<Task> selected) {
    Stream<Task> due =
        plan.tasks().stream()
            .filter(
                task ->
                    Scheduler.isOpen(task)
                        ? selected.test(task) && !task.isManual()
                        : task.status() == Status.DONE && !task.checks().isEmpty());
    return Stream.concat(Stream.of(""), due.map(Task::worker)).distinct().toList();
  }

  private static RunReport run(
      PlanFile named, RunRequest request, Workbench bench, @Nullable Workers workers) {
    Publisher.recover(named.project());
    RunRequest.Place place =
        request.place() == RunRequest.Place.HERE && named.project().config().branch().always()
            ? RunRequest.Place.BRANCH
            : request.place();
    PlanFile file =
        place == RunRequest.Place.HERE
            ? named
            : new FeatureBranch(named, bench).enter(place == RunRequest.Place.WORKTREE);
    return run(
        file,
        request.options(),
        bench,
        workers,
        file.project().root().equals(named.project().root()) ? null : file.project().root(),
        true);
  }

  /**
   * Runs a plan on the branch that its checkout is on, whatever the config says of branches.
   * Without {@code proposeGates}, it has the gates of the plan's last run.
   */
  public RunReport here(PlanFile file, RunOptions options, boolean proposeGates, Workbench bench) {
    Nesting.refuse(file.project());
    return run(file, options, bench, null, null, proposeGates);
  }

  private static RunReport run(
      PlanFile file,
      RunOptions options,
      Workbench bench,
      @Nullable Workers workers,
      @Nullable Path folder,
      boolean proposeGates) {
    RunResult result =
        new RunStarter(
                file,
                options,
                bench.flow(),
                bench.listener(),
                bench.interruption(),
                Examiners.of(file, options, bench),
                workers)
            .run(proposeGates ? () -> MissingGates.of(file.project()) : null);
    return new RunReport(
        file, EndGateRepair.add(file, result), Costs.of(file, result.plan()), folder);
  }
}
