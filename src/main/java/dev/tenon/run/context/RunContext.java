package dev.tenon.run.context;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.CheckInputs;
import dev.tenon.check.IdleWorktrees;
import dev.tenon.check.ResultCache;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvironmentFactory;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.ApprovalPrompt;
import dev.tenon.git.Repository;
import dev.tenon.git.TreeEntry;
import dev.tenon.model.Plan;
import dev.tenon.project.ApprovalStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ProposedGates;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Interruption;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.system.process.Shell;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every part of a run works with: the project, its settings, the plan file and the branch. */
public final class RunContext {
  public static final String LOCK = "run.lock";

  public final PlanFile file;
  public final Project project;
  public final Repository repository;
  public final Config config;
  public final Shell shell;
  public final AttemptStore attempts;
  public final String planId;
  public final String branch;
  // Both are read before any agent starts, since an agent can change git's config.
  public final Path hooks;
  public final boolean signs;
  public final WorktreePool pool;
  public final ResultCache results;
  private final boolean fresh;
  public final WorktreeEnvironmentFactory environments;
  private final Map<String, Boolean> ignored = new ConcurrentHashMap<>();

  public final @Nullable RemoteExecutor remote;
  // On a worker, which has no plan, the run names its files.
  private final @Nullable List<String> namedPlanFiles;

  public RunContext(PlanFile file, Plan plan, RunOptions options, Interruption interruption) {
    this(file, plan, options, interruption, null);
  }

  public RunContext(
      PlanFile file,
      Plan plan,
      RunOptions options,
      Interruption interruption,
      @Nullable RemoteExecutor remote) {
    this(
        file,
        file.project(),
        file.id(plan),
        file.records(plan),
        withAdoptedGates(WeakenedCheckGuard.config(file.project()), file.records(plan)),
        options::timeout,
        options.fresh(),
        interruption,
        remote,
        null);
  }

  /** A worker's, with its records under {@code name}. */
  public RunContext(
      Project project,
      String name,
      Config config,
      List<String> planFiles,
      Duration timeout,
      Interruption interruption) {
    this(
        new PlanResolver(project).of(name),
        project,
        name,
        project.records().resolve(name),
        config,
        unused -> timeout,
        false,
        interruption,
        null,
        planFiles);
  }

  private RunContext(
      PlanFile file,
      Project project,
      String planId,
      Path records,
      Config config,
      Function<Config, Duration> timeout,
      boolean fresh,
      Interruption interruption,
      @Nullable RemoteExecutor remote,
      @Nullable List<String> namedPlanFiles) {
    this.file = file;
    this.project = project;
    this.repository = project.repository();
    this.config = config;
    this.shell = project.shell(interruption, timeout.apply(config), config.wrap());
    this.attempts = new AttemptStore(records);
    this.planId = planId;
    this.branch = repository.headRef();
    this.hooks = repository.hooksFolder();
    this.signs = repository.flag("commit.gpgSign", false);
    this.fresh = fresh;
    this.remote = remote;
    this.namedPlanFiles = namedPlanFiles;
    var inputs =
        new CheckInputs(
            project, config, this::planPaths, () -> CopiedFiles.of(project, config, false));
    this.pool = new WorktreePool(inputs, fresh);
    this.results = new ResultCache(inputs, fresh);
    this.environments = new WorktreeEnvironmentFactory(project);
  }

  private static Config withAdoptedGates(Config config, Path planRecords) {
    return config.checks().proposeGates() ? config.with(ProposedGates.load(planRecords)) : config;
  }

  /** The same place with other settings. */
  public RunContext with(Config other) {
    return new RunContext(
        file,
        project,
        planId,
        attempts.planRecords(),
        other,
        unused -> shell.timeout(),
        fresh,
        shell.interruption(),
        remote,
        namedPlanFiles);
  }

  /** For commands that run before there is a plan. Their logs are kept under {@code name}. */
  public static RunContext withoutPlan(Project project, String name, Interruption interruption) {
    Config config = project.config();
    return new RunContext(project, name, config, List.of(), config.timeout(), interruption);
  }

  /** Takes the plan for this process, and clears up after one that was killed. */
  public ProcessLock hold() {
    return hold(
        holder ->
            new StopException(
                ErrorCode.LOCKED,
                file.name() + " is being run by " + holder + ".",
                "wait for it, or ask it to stop with `tenon pause`"));
  }

  public ProcessLock hold(Function<String, StopException> taken) {
    Path file = attempts.planRecords().resolve(LOCK);
    ProcessLock lock =
        ProcessLock.attempt(file).orElseThrow(() -> taken.apply(ProcessLock.holder(file)));
    try {
      shell.endOrphans();
      BranchPublisher.recover(project);
      pool.removeAbandoned();
      return lock;
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Brings what is kept for later commands back within its limits. */
  public void trimCaches() {
    IdleWorktrees.trim(project, config.worktree().keepBytes());
    results.trim();
  }

  public Optional<String> tip() {
    return repository.commit(branch);
  }

  /**
   * Whether the plan's ticks are committed. They are not if git ignores it, or it lies outside the
   * checkout.
   */
  public boolean tracksPlan() {
    return file.gitPath()
        .filter(path -> !ignored.computeIfAbsent(path, repository::ignores))
        .isPresent();
  }

  /** Like {@link GitPlanFiles#committable}, but git is asked about each path only once. */
  public Map<String, byte[]> committable(Map<Path, byte[]> contents) {
    return GitPlanFiles.committable(
        project,
        contents,
        paths -> {
          List<String> unknown = paths.stream().filter(path -> !ignored.containsKey(path)).toList();
          Set<String> found = Set.copyOf(repository.ignored(unknown));
          unknown.forEach(path -> ignored.put(path, found.contains(path)));
          return paths.stream().filter(path -> ignored.getOrDefault(path, false)).toList();
        });
  }

  public PlanPaths planPaths() {
    return namedPlanFiles != null
        ? new PlanPaths(project, Set.copyOf(namedPlanFiles))
        : PlanPaths.of(file);
  }

  /** What a commit has of the plan, and of these other files. */
  public Map<String, TreeEntry> planEntries(String commit, Collection<String> others) {
    Optional<String> entry = file.gitPath();
    return repository
        .gitObjects()
        .entries(
            commit,
            Stream.concat(
                    entry.stream(),
                    others.stream()
                        .filter(
                            path ->
                                entry.filter(folder -> path.startsWith(folder + "/")).isEmpty()))
                .toList());
  }

  /** The commands of the config that make a worktree ready for checks. */
  public List<ApprovalStore.Item> setupCommands() {
    var items = new ArrayList<>(ApprovalPrompt.wrap(config));
    if (config.worktree().setup() != null) {
      items.add(new ApprovalStore.Item("set-up", config.worktree().setup()));
    }
    new BuildGates(config)
        .commands()
        .forEach(build -> items.add(new ApprovalStore.Item("gate", build)));
    return items;
  }
}
