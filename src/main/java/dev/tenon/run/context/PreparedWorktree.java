package dev.tenon.run.context;

import static java.util.Objects.requireNonNull;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.PooledWorktree;
import dev.tenon.check.ResultCache;
import dev.tenon.check.TrackedFileSnapshot;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvVariables;
import dev.tenon.check.environment.WorktreeEnvVariablesFactory;
import dev.tenon.check.results.TestResultRecorder;
import dev.tenon.git.Git;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A worktree that is made ready for an agent or for checks. Its submodules are filled, untracked
 * files are copied into it, and the set-up is run.
 */
public final class PreparedWorktree implements AutoCloseable {

  private final Project project;
  private final Config config;
  private final WorktreePool pool;
  private final WorktreeEnvVariablesFactory environments;

  private final Worktree worktree;

  private final WorktreePool.Purpose use;
  private final boolean ofAttempt;
  private final TrackedFileRewriteGuard rewriteGuard;
  private final TestResultRecorder testRecorder;
  private final BuildGateRunner builds;
  private @Nullable PooledWorktree pooled;

  PreparedWorktree(
      Project project,
      Config config,
      Supplier<PlanPathMatcher> planPaths,
      WorktreePool pool,
      WorktreeEnvVariablesFactory environments,
      WorktreePool.Purpose use,
      Path folder,
      boolean ofAttempt) {
    this.project = project;
    this.config = config;
    this.pool = pool;
    this.environments = environments;
    this.use = use;
    this.ofAttempt = ofAttempt;
    this.worktree = new Worktree(project.repository(), folder);
    this.rewriteGuard = new TrackedFileRewriteGuard(project, config, planPaths, this::trackedFiles);
    this.builds = new BuildGateRunner(project, config);
    this.testRecorder = new TestResultRecorder(worktree::git, folder, project.environment());
  }

  public void checkOut(String commit) {
    pooled = pool.checkOut(use, worktree.folder(), commit, ofAttempt);
  }

  public Worktree worktree() {
    return worktree;
  }

  public TrackedFileRewriteGuard rewriteGuard() {
    return rewriteGuard;
  }

  public TestResultRecorder testRecorder() {
    return testRecorder;
  }

  public WorktreeEnvVariables environment() {
    return environments.forDirectory(worktree.folder()).orElseThrow();
  }

  public TrackedFileSnapshot trackedFiles() {
    return pooled().trackedFiles();
  }

  BuildGateRunner builds() {
    return builds;
  }

  public Git git() {
    return worktree.git();
  }

  /** The project's root in this worktree, where commands run. */
  public Path directory() {
    return worktree.folder().resolve(project.prefix());
  }

  /** Fills the submodules and copies the untracked files. Returns the paths that were copied. */
  public List<String> copyUntrackedFiles(boolean forAgent) {
    FileOperations.createFolder(directory());
    new Submodules(project.repository()).populate(worktree.folder());
    List<String> copied = WorktreeFilesToCopy.of(project, config, forAgent);
    copy(copied);
    return copied;
  }

  public void copy(List<String> paths) {
    pooled().recordCopies(paths);
    for (String path : paths) {
      Path to = worktree.folder().resolve(path);
      if (!FileOperations.realPath(FileOperations.parent(to))
              .startsWith(FileOperations.realPath(worktree.folder()))
          || to.equals(worktree.folder())) {
        throw new InputException(
            ErrorCode.OUTSIDE_PROJECT,
            "`" + path + "` cannot be copied to a place inside the worktree",
            "remove it from `worktree.copy`");
      }
      FileOperations.delete(to);
      Path from = project.repository().topFolder().resolve(path);
      // A relative link would be broken in the worktree, so the file that it points to is copied.
      FileOperations.copy(Files.isRegularFile(from) ? FileOperations.realPath(from) : from, to);
      environment().relocate(from, to, use == WorktreePool.Purpose.CHECKS);
    }
  }

  /** Runs the set-up command unless its kept result is up to date. Returns its failure, if any. */
  public Optional<AttemptFailure> setUp(CheckExecutor checks) {
    return setUp(checks, CheckIsolationLevel.WARM);
  }

  public Optional<AttemptFailure> setUp(CheckExecutor checks, CheckIsolationLevel wanted) {
    return runSetUp(checks, wanted)
        .flatMap(
            failed ->
                CheckExecutor.failure(
                    "set-up", setupCommand(), checks.notifyIfFailed(setupCommand(), failed)));
  }

  /** Like {@link #setUp}, but returns the result of the failed command, and does not report it. */
  public Optional<ShellJob.Result> runSetUp(CheckExecutor checks, CheckIsolationLevel wanted) {
    builds.reset();
    return pooled()
        .prepare(
            wanted,
            () ->
                checks.logRemark(
                    "the earlier set-up is reused, because the files that it depends on have not changed"),
            () -> {
              checks.announceSetUp(setupCommand());
              return Optional.of(checks.runAllowingChanges("set-up", setupCommand(), this))
                  .filter(result -> !result.ok());
            });
  }

  public boolean hasReusableSetUp() {
    return pooled().hasReusableSetUp();
  }

  public boolean setUpIgnores(List<String> paths) {
    return pooled().setUpIgnores(paths);
  }

  public boolean hasSetUp() {
    return config.worktree().setup() != null;
  }

  private String setupCommand() {
    return requireNonNull(config.worktree().setup());
  }

  /** Deletes the files that earlier commands have left here, and returns whether there were any. */
  public boolean removeKeptFiles() {
    return pooled().removeKeptFiles();
  }

  /** Builds the result cache's entry for a command that has passed in this worktree. */
  public ResultCache.Pass toCacheEntry(String command, ShellJob.Result result) {
    return new ResultCache.Pass(
        result.output(),
        testRecorder.resultsOf(command).json(),
        pooled().isolation(),
        pooled().hasCommandOutput() && !new BuildGates(config).isCheckListedBeforeBuild(command));
  }

  private PooledWorktree pooled() {
    return requireNonNull(pooled, "this worktree was not filled by this process");
  }

  /**
   * Creates the error for a set-up that fails on the branch itself, where no attempt is to blame.
   */
  public static StopException setUpFailedError(AttemptFailure failed) {
    return new StopException(
        ErrorCode.SETUP_FAILED,
        "Before any work, " + failed.describe(),
        "fix the branch, or correct `worktree.setup` in .tenon/config.yaml; then run the same command again");
  }

  @Override
  public void close() {
    pooled().recordBuiltCommit();
    pool.giveBack(worktree.folder(), () -> {});
  }
}
