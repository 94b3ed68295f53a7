package dev.tenon.run;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.CostSummary;
import dev.tenon.detect.MissingGateFinder;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.LocalTaskExecutor;
import dev.tenon.run.engine.RemoteTaskExecutor;
import dev.tenon.run.engine.RunResult;
import dev.tenon.run.engine.RunStarter;
import dev.tenon.run.engine.TaskExecutor;
import dev.tenon.run.schedule.TaskScheduler;
import dev.tenon.run.team.ClaimedTaskFilter;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.StaleSourceConfirmation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a plan on the current branch, or on a separate branch for the feature. */
public final class RunWorkflow extends Workflow<RunCommandArguments> {
  private final RunHooks hooks;

  public RunWorkflow(RunHooks hooks) {
    super("run", RunCommandArguments.class);
    this.hooks = hooks;
  }

  @Override
  public boolean runsTasks() {
    return true;
  }

  @Override
  public Optional<String> plan(RunCommandArguments request, ReadOnlyFlowJournal flow) {
    return Optional.of(request.plan().subject());
  }

  @Override
  public String subject(RunCommandArguments request) {
    return request.plan().subject();
  }

  @Override
  public RunReport run(RunCommandArguments request, WorkflowContext context) {
    PlanFile named = context.plan(request.plan());
    RecursionGuard.rejectNestedRun(named.project());
    named
        .format()
        .whyReadOnly(named.files())
        .ifPresent(
            refusal -> {
              throw refusal;
            });
    StaleSourceConfirmation.requireForRun(context, named);
    return withExecutor(
        named,
        request.options(),
        request.cluster(),
        context,
        executor -> run(named, request, context, executor));
  }

  /** Calls {@code run} with the executor for the cluster, or for this machine if that is null. */
  private static RunReport withExecutor(
      PlanFile file,
      RunOptions options,
      RunCommandArguments.@Nullable Cluster cluster,
      WorkflowContext context,
      Function<TaskExecutor, RunReport> run) {
    if (cluster == null) {
      return run.apply(new LocalTaskExecutor());
    }
    var client = new ClusterClient(cluster, context);
    Plan plan = file.requireValid(file.read());
    Predicate<Task> selected =
        options.taskFilter(file, plan).and(new ClaimedTaskFilter(file, () -> plan)::allows);
    return client.withWorkers(
        file, plan, workerLabels(plan, selected), jobs -> run.apply(new RemoteTaskExecutor(jobs)));
  }

  /**
   * Returns the worker labels of the tasks to be done, and of the finished tasks whose checks will
   * run again.
   */
  private static List<String> workerLabels(Plan plan, Predicate<Task> selected) {
    Stream<Task> due =
        plan.tasks().stream()
            .filter(
                task ->
                    TaskScheduler.isOpen(task)
                        ? selected.test(task) && !task.isManual()
                        : task.status() == TaskStatus.DONE && !task.checks().isEmpty());
    return Stream.concat(Stream.of(""), due.map(Task::workerLabel)).distinct().toList();
  }

  private RunReport run(
      PlanFile named, RunCommandArguments request, WorkflowContext context, TaskExecutor executor) {
    LandingBranchUpdater.recover(named.project());
    RunCommandArguments.Place place =
        request.place() == RunCommandArguments.Place.HERE
                && named.project().config().branch().always()
            ? RunCommandArguments.Place.BRANCH
            : request.place();
    PlanFile file =
        place == RunCommandArguments.Place.HERE
            ? named
            : new FeatureBranchSwitcher(named, context)
                .enter(place == RunCommandArguments.Place.WORKTREE);
    return run(
        file,
        request.options(),
        context,
        executor,
        file.project().root().equals(named.project().root()) ? null : file.project().root(),
        true);
  }

  /**
   * Runs a plan on the current branch of its checkout, and ignores the config's branch settings. If
   * {@code proposeGates} is false, the run uses the gates of the plan's last run. If {@code
   * cluster} is null, the work is done on this machine.
   */
  public RunReport runOnCurrentBranch(
      PlanFile file,
      RunOptions options,
      RunCommandArguments.@Nullable Cluster cluster,
      boolean proposeGates,
      WorkflowContext context) {
    RecursionGuard.rejectNestedRun(file.project());
    return withExecutor(
        file,
        options,
        cluster,
        context,
        executor -> run(file, options, context, executor, null, proposeGates));
  }

  private RunReport run(
      PlanFile file,
      RunOptions options,
      WorkflowContext context,
      TaskExecutor executor,
      @Nullable Path folder,
      boolean proposeGates) {
    RunResult result =
        new RunStarter(
                file,
                options,
                context.session(),
                context.listener(),
                context.interruption(),
                hooks.preLandingChecks(file, options, context),
                executor)
            .run(proposeGates ? () -> MissingGateFinder.find(file.project()) : null);
    return new RunReport(
        file,
        hooks.afterRun(file, result),
        CostSummary.of(file, result.plan()),
        folder,
        context.steps());
  }
}
