package dev.tenon.run.context;

import static java.util.Objects.requireNonNull;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.check.PooledWorktree;
import dev.tenon.check.ResultCache;
import dev.tenon.check.TrackedFileSnapshot;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvVariables;
import dev.tenon.check.results.TestResultRecorder;
import dev.tenon.git.Git;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StopException;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A worktree that is made ready for an agent or for checks. Its submodules are filled, untracked
 * files are copied into it, and the set-up is run.
 */
public final class PreparedWorktree implements AutoCloseable {

  private final WorktreeExecutionServices worktrees;

  private final Worktree worktree;

  private final WorktreePool.Purpose use;
  private final boolean ofAttempt;
  private final TrackedFileRewriteGuard rewriteGuard;
  private final TestResultRecorder testRecorder;
  private final BuildGateRunner builds;
  private @Nullable PooledWorktree pooled;

  private PreparedWorktree(
      WorktreeExecutionServices worktrees,
      WorktreePool.Purpose use,
      Path folder,
      boolean ofAttempt) {
    this.worktrees = worktrees;
    this.use = use;
    this.ofAttempt = ofAttempt;
    this.worktree = new Worktree(worktrees.repository(), folder);
    this.rewriteGuard = new TrackedFileRewriteGuard(worktrees, this::trackedFiles);
    this.builds = new BuildGateRunner(worktrees.project(), worktrees.config());
    this.testRecorder =
        new TestResultRecorder(worktree::git, folder, worktrees.project().environment());
  }

  public static PreparedWorktree of(WorktreeExecutionServices worktrees, Attempt attempt) {
    return new PreparedWorktree(
        worktrees, WorktreePool.Purpose.AGENTS, Path.of(attempt.start().worktree()), true);
  }

  /** Takes a worktree for checks from the pool. Nothing in it is saved when it is closed. */
  public static PreparedWorktree scratch(WorktreeExecutionServices worktrees, String commit) {
    return filled(worktrees, WorktreePool.Purpose.CHECKS, parentFolder(worktrees), commit);
  }

  /** Takes a worktree that an agent will get later, so that it can be set up in advance. */
  public static PreparedWorktree forLaterAttempt(
      WorktreeExecutionServices worktrees, boolean hosted, String commit) {
    return filled(
        worktrees,
        WorktreePool.Purpose.AGENTS,
        parentFolder(worktrees.project(), worktrees.config(), hosted),
        commit);
  }

  private static PreparedWorktree filled(
      WorktreeExecutionServices worktrees, WorktreePool.Purpose use, Path home, String commit) {
    var workspace =
        new PreparedWorktree(worktrees, use, worktrees.pool().reserve(use, home), false);
    try {
      workspace.checkOut(commit);
      return workspace;
    } catch (RuntimeException e) {
      worktrees.pool().retire(workspace.worktree.folder());
      workspace.worktree.remove();
      throw e;
    }
  }

  /**
   * Reserves the worktree for an attempt on this machine. Some agents can resume a conversation
   * only in the folder where it began. A task therefore gets the folder of its {@code latest}
   * attempt again if possible, and other tasks avoid that folder if possible.
   */
  public static Path reserveFolder(
      WorktreeExecutionServices worktrees,
      AttemptStore attempts,
      Task task,
      boolean hosted,
      Collection<Attempt> latest) {
    if (task.isManual()) {
      return placeholderFolder(worktrees, task, hosted);
    }
    Path home = parentFolder(worktrees.project(), worktrees.config(), hosted);
    Path wanted = null;
    var spared = new HashSet<Path>();
    for (Attempt attempt : latest) {
      if (attempt.state() != Attempt.State.LANDED
          && Files.exists(attempts.conversationFile(attempt))) {
        Path folder = Path.of(attempt.start().worktree());
        spared.add(folder);
        wanted = attempt.task().equals(task.id()) ? folder : wanted;
      }
    }
    return worktrees.pool().reserve(WorktreePool.Purpose.AGENTS, home, wanted, spared);
  }

  /**
   * Returns a placeholder path for the record of an attempt that gets no worktree on this machine.
   */
  public static Path placeholderFolder(
      WorktreeExecutionServices worktrees, Task task, boolean hosted) {
    return parentFolder(worktrees.project(), worktrees.config(), hosted)
        .resolve(SafeNames.slug(task.id(), 24) + "-" + Hashes.random(8));
  }

  private static Path parentFolder(WorktreeExecutionServices worktrees) {
    return parentFolder(worktrees.project(), worktrees.config(), false);
  }

  /**
   * Returns the folder that contains the worktrees. A host may write only inside its project, so
   * the worktrees of hosted attempts go there.
   */
  public static Path parentFolder(Project project, Config config, boolean hosted) {
    Path home =
        hosted
            ? project.requireInsideCheckout(project.file("local"))
            : project.worktreeHome(config);
    if (project.root().startsWith(home)) {
      // This folder contains the project, so it must not get a .gitignore that ignores everything.
      return home;
    }
    if (home.startsWith(project.repository().topFolder())) {
      ignoreItself(home);
    }
    return home;
  }

  private static void ignoreItself(Path folder) {
    synchronized (PreparedWorktree.class) {
      if (!Files.exists(folder.resolve(".gitignore"))) {
        FileOperations.write(folder.resolve(".gitignore"), "*\n");
      }
    }
  }

  public void checkOut(String commit) {
    pooled = worktrees.pool().checkOut(use, worktree.folder(), commit, ofAttempt);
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
    return worktrees.environments().forDirectory(worktree.folder()).orElseThrow();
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
    return worktree.folder().resolve(worktrees.project().prefix());
  }

  /** Fills the submodules and copies the untracked files. Returns the paths that were copied. */
  public List<String> copyUntrackedFiles(boolean forAgent) {
    FileOperations.createFolder(directory());
    new Submodules(worktrees.repository()).populate(worktree.folder());
    List<String> copied = WorktreeFilesToCopy.of(worktrees.project(), worktrees.config(), forAgent);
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
            "take it out of `worktree.copy`");
      }
      FileOperations.delete(to);
      Path from = worktrees.repository().topFolder().resolve(path);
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
            () -> checks.logRemark("set-up kept: the files that it depends on have not changed"),
            () -> {
              checks.announceSetUp(setupCommand());
              return Optional.of(checks.setUp(setupCommand(), this)).filter(result -> !result.ok());
            });
  }

  public boolean hasReusableSetUp() {
    return pooled().hasReusableSetUp();
  }

  public boolean setUpIgnores(List<String> paths) {
    return pooled().setUpIgnores(paths);
  }

  private String setupCommand() {
    return requireNonNull(worktrees.config().worktree().setup());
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
        pooled().hasCommandOutput()
            && !new BuildGates(worktrees.config()).isCheckListedBeforeBuild(command));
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
        "mend the branch, or `worktree.setup` in .tenon/config.yaml; then give the same command");
  }

  @Override
  public void close() {
    pooled().recordBuiltCommit();
    worktrees.pool().giveBack(worktree.folder(), () -> {});
  }
}
