package dev.tenon.run.context;

import dev.tenon.check.CheckInputHasher;
import dev.tenon.check.IdleWorktreeCleaner;
import dev.tenon.check.ResultCache;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvVariablesFactory;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.process.Shell;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Everything that is needed to run the project's commands in local worktrees: the config, the
 * shell, the worktree pool and the result cache. It does not require a plan.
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
      Shell shell,
      Path records,
      Supplier<PlanPathMatcher> planPaths,
      boolean fresh) {
    this.project = project;
    this.config = config;
    this.shell = shell;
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
   * Creates the context for a plan. Its gates include the proposed gates that the plan's runs
   * adopted.
   */
  public static WorktreeExecutionServices forPlan(
      PlanFile file, Plan plan, RunOptions options, InterruptFlag interruption) {
    Path records = file.recordsFolder(plan);
    Config own = WeakenedCheckGuard.config(file.project());
    Config config = own.checks().proposeGates() ? own.with(ProposedGates.load(records)) : own;
    Shell shell =
        ProjectSandbox.shell(file.project(), config, interruption, options.timeout(config));
    return new WorktreeExecutionServices(
        file.project(), config, shell, records, () -> PlanPathMatcher.of(file), options.fresh());
  }

  /** Creates the context for commands that belong to no plan. Their logs go to {@code records}. */
  public static WorktreeExecutionServices withoutPlan(
      Project project, Path records, InterruptFlag interruption) {
    Config config = project.config();
    return forWorker(project, records, config, List.of(), config.timeout(), interruption);
  }

  /**
   * Creates the context for a worker. A worker does not read the plan, so the run sends it the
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
        project,
        config,
        ProjectSandbox.shell(project, config, interruption, timeout),
        records,
        () -> paths,
        false);
  }

  public WorktreeExecutionServices with(Config other) {
    return new WorktreeExecutionServices(
        project,
        other,
        ProjectSandbox.shell(project, other, shell.interruption(), shell.timeout()),
        records,
        planPaths,
        fresh);
  }

  public Project project() {
    return project;
  }

  public Repository repository() {
    return project.repository();
  }

  public Config config() {
    return config;
  }

  public Shell shell() {
    return shell;
  }

  /**
   * Returns the folder for command logs. If there is a plan, it is the folder of the plan's
   * records.
   */
  public Path records() {
    return records;
  }

  /**
   * Returns the paths that belong to the plan and not to the code. Without a plan, there are none.
   */
  public PlanPathMatcher planPaths() {
    return planPaths.get();
  }

  public WorktreePool pool() {
    return pool;
  }

  public ResultCache results() {
    return results;
  }

  public WorktreeEnvVariablesFactory environments() {
    return environments;
  }

  /** Shrinks the worktree pool and the result cache to their size limits. */
  public void trimCaches() {
    IdleWorktreeCleaner.trim(project, config.worktree().keepBytes());
    results.trim();
  }

  /** Returns the gates and the commands that prepare a worktree for them, as items to approve. */
  public List<ApprovedCommandStore.Item> setupAndGateCommands() {
    var items = new ArrayList<>(setupCommands());
    config.gates().forEach(gate -> items.add(new ApprovedCommandStore.Item("gate", gate)));
    return items;
  }

  /** Returns the configured commands that prepare a worktree for checks, as items to approve. */
  public List<ApprovedCommandStore.Item> setupCommands() {
    var items = new ArrayList<>(CommandApprovalPrompt.wrapperItems(config));
    if (config.worktree().setup() != null) {
      items.add(new ApprovedCommandStore.Item("set-up", config.worktree().setup()));
    }
    new BuildGates(config)
        .commands()
        .forEach(build -> items.add(new ApprovedCommandStore.Item("gate", build)));
    return items;
  }
}
