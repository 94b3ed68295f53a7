package dev.tenon.run.assembly;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.check.CheckInputHasher;
import dev.tenon.check.IdleWorktreeCleaner;
import dev.tenon.check.ResultCache;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvVariablesFactory;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.model.Plan;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.checkrunner.CheckRunnerFactory;
import dev.tenon.run.checkrunner.LocalCheckRunnerFactory;
import dev.tenon.run.checkrunner.WorkerJobJsonCodec;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.context.WorktreeFilesToCopy;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.run.landing.DisappearedTestDetector;
import dev.tenon.run.landing.GateRunner;
import dev.tenon.run.landing.PlanCommitter;
import dev.tenon.run.tests.TestChangeFinder;
import dev.tenon.run.work.AttemptPreparer;
import dev.tenon.run.work.AttemptResultCollector;
import dev.tenon.run.work.AttemptStepRunner;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.process.Shell;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Builds the objects that run a project's commands in local worktrees, so that they share one
 * config, worktree pool and result cache. Only the top-level class of a command uses it, and passes
 * on just the objects that each helper needs.
 */
public final class WorktreeExecutionServices {
  private final Project project;
  private final Config config;
  private final Shell shell;
  private final Path records;
  private final Supplier<PlanPathMatcher> planPaths;
  private final boolean fresh;
  private final WorktreePool pool;
  private final ResultCache results;
  private final WorktreeEnvVariablesFactory environments;

  private WorktreeExecutionServices(
      Project project,
      Config config,
      InterruptFlag interruption,
      Duration timeout,
      Path records,
      Supplier<PlanPathMatcher> planPaths,
      boolean fresh) {
    this.project = project;
    this.config = config;
    this.shell = ProjectSandbox.shell(project, config, interruption, timeout);
    this.records = records;
    this.planPaths = planPaths;
    this.fresh = fresh;
    var inputs =
        new CheckInputHasher(
            project, config, planPaths::get, () -> WorktreeFilesToCopy.of(project, config, false));
    this.pool = new WorktreePool(inputs, fresh);
    this.results = new ResultCache(inputs, fresh);
    this.environments = new WorktreeEnvVariablesFactory(project);
  }

  /**
   * Creates the services for a plan. The gates include the proposed gates that the plan's runs
   * adopted.
   */
  public static WorktreeExecutionServices forPlan(
      PlanFile file, Plan plan, RunOptions options, InterruptFlag interruption) {
    Path records = file.recordsFolder(plan);
    Config own = WeakenedCheckGuard.config(file.project());
    Config config = own.checks().proposeGates() ? own.with(ProposedGates.load(records)) : own;
    return new WorktreeExecutionServices(
        file.project(),
        config,
        interruption,
        options.timeout(config),
        records,
        () -> PlanPathMatcher.of(file),
        options.fresh());
  }

  /** Creates the services for commands that belong to no plan. Their logs go to {@code records}. */
  public static WorktreeExecutionServices withoutPlan(
      Project project, Path records, InterruptFlag interruption) {
    Config config = project.config();
    return forWorker(project, records, config, List.of(), config.timeout(), interruption);
  }

  /**
   * Creates the services for a worker. A worker does not read the plan, so the run sends it the
   * settings and the plan's paths.
   */
  public static WorktreeExecutionServices forWorker(
      Project project,
      Path records,
      Config config,
      List<String> planFiles,
      Duration timeout,
      InterruptFlag interruption) {
    var paths = new PlanPathMatcher(project, Set.copyOf(planFiles), /* isDirectChange= */ false);
    return new WorktreeExecutionServices(
        project, config, interruption, timeout, records, () -> paths, false);
  }

  public WorktreeExecutionServices with(Config other) {
    return new WorktreeExecutionServices(
        project, other, shell.interruption(), shell.timeout(), records, planPaths, fresh);
  }

  public Config config() {
    return config;
  }

  public ResultCache results() {
    return results;
  }

  public WorktreeProvider worktrees() {
    return new WorktreeProvider(project, config, planPaths, pool, environments);
  }

  public CheckExecutorFactory executors() {
    return new CheckExecutorFactory(project, config, environments, shell, records);
  }

  public LocalCheckRunnerFactory localCheckRunners() {
    return new LocalCheckRunnerFactory(worktrees(), results, config.gates());
  }

  public WorkerJobJsonCodec jobCodec() {
    return new WorkerJobJsonCodec(project, config, planPaths, shell.timeout());
  }

  public TestChangeFinder testChanges() {
    return new TestChangeFinder(project, config, planPaths);
  }

  public PlanCommitter planCommitter(PlanBranch planBranch) {
    return new PlanCommitter(planBranch, config, worktrees(), executors());
  }

  public GateRunner gateRunner(
      PlanBranch planBranch,
      CheckRunnerFactory checkRunners,
      ProjectRules rules,
      RunOptions options,
      RunListener listener) {
    return new GateRunner(
        planBranch,
        config,
        executors(),
        new DisappearedTestDetector(config, results),
        checkRunners,
        rules,
        options,
        listener);
  }

  public AttemptStepRunner.Factory attemptSteps(AttemptStore attempts) {
    return new AttemptStepRunner.Factory(
        project,
        attempts,
        new AttemptPreparer(project, config, worktrees(), localCheckRunners(), attempts),
        new AttemptResultCollector(project, config, planPaths, worktrees(), attempts));
  }

  /** Locks the plan for this process, and cleans up after an earlier process that was killed. */
  public ProcessLock lock(PlanFile plan) {
    return lock(
        holder ->
            new StopException(
                ErrorCode.LOCKED,
                plan.name() + " is being run by " + holder + ".",
                "wait for that run to finish, or stop it with `tenon pause`"));
  }

  /** Like {@link #lock(PlanFile)}, for records that belong to no plan. */
  public ProcessLock lock(Function<String, StopException> whenHeld) {
    return RunLock.acquire(
        records,
        whenHeld,
        () -> {
          shell.endOrphans();
          LandingBranchUpdater.recover(project);
          pool.removeAbandoned();
        });
  }

  /** Ends the processes and removes the worktrees that a killed process has left. */
  public void removeLeftovers() {
    shell.endOrphans();
    pool.removeAbandoned();
  }

  /** Shrinks the worktree pool and the result cache to their size limits. */
  public void trimCaches() {
    IdleWorktreeCleaner.trim(project, config.worktree().keepBytes());
    results.trim();
  }
}
