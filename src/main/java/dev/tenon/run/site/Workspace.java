package dev.tenon.run.site;

import static java.util.Objects.requireNonNull;

import dev.tenon.check.Isolation;
import dev.tenon.check.PooledWorktree;
import dev.tenon.check.ResultCache;
import dev.tenon.check.TrackedFiles;
import dev.tenon.check.WorktreePool;
import dev.tenon.check.environment.WorktreeEnvironment;
import dev.tenon.check.results.TestRecorder;
import dev.tenon.git.Git;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.os.process.Job;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A worktree that is fit to work or check in: submodules filled, files copied, set-up run. */
public final class Workspace implements AutoCloseable {
  /** The code of the stop for a set-up that fails. */
  public static final String SETUP_FAILED = "setup-failed";

  private final Site site;
  private final Worktree worktree;

  private final WorktreePool.Use use;
  private final boolean ofAttempt;
  private final RewriteGuard rewrites;
  private final TestRecorder tests;
  private final BuildRunner builds;
  private @Nullable PooledWorktree pooled;

  private Workspace(Site site, WorktreePool.Use use, Path folder, boolean ofAttempt) {
    this.site = site;
    this.use = use;
    this.ofAttempt = ofAttempt;
    this.worktree = new Worktree(site.repository, folder);
    this.rewrites = new RewriteGuard(site, this::trackedFiles);
    this.builds = new BuildRunner(site.project, site.config);
    this.tests = new TestRecorder(worktree::git, folder, site.project.environment());
  }

  public static Workspace of(Site site, Attempt attempt) {
    return new Workspace(site, WorktreePool.Use.AGENTS, Path.of(attempt.start().worktree()), true);
  }

  /** A worktree for checks, which holds nothing that is not also elsewhere. */
  public static Workspace scratch(Site site, String commit) {
    return filled(site, WorktreePool.Use.CHECKS, home(site), commit);
  }

  /** One that an agent will get later, so that it can be set up in advance. */
  public static Workspace forLaterAttempt(Site site, boolean hosted, String commit) {
    return filled(site, WorktreePool.Use.AGENTS, home(site.project, site.config, hosted), commit);
  }

  private static Workspace filled(Site site, WorktreePool.Use use, Path home, String commit) {
    var workspace = new Workspace(site, use, site.pool.reserve(use, home), false);
    try {
      workspace.fill(commit);
      return workspace;
    } catch (RuntimeException e) {
      site.pool.retire(workspace.worktree.folder());
      workspace.worktree.remove();
      throw e;
    }
  }

  /**
   * A place for an attempt. One that is not made on this machine only gets a name. Some agents
   * resume a conversation only in the folder where it began, so a task gets the folder of its
   * {@code latest} attempt again if it can, and other tasks leave that folder free if they can.
   */
  public static Path place(Site site, Task task, boolean hosted, Collection<Attempt> latest) {
    Path home = home(site.project, site.config, hosted);
    if (task.isManual() || site.workers != null) {
      return home.resolve(Names.slug(task.id(), 24) + "-" + Hash.random(8));
    }
    Path wanted = null;
    var spared = new HashSet<Path>();
    for (Attempt attempt : latest) {
      if (attempt.state() != Attempt.State.LANDED
          && Files.exists(site.attempts.conversation(attempt))) {
        Path folder = Path.of(attempt.start().worktree());
        spared.add(folder);
        wanted = attempt.task().equals(task.id()) ? folder : wanted;
      }
    }
    return site.pool.reserve(WorktreePool.Use.AGENTS, home, wanted, spared);
  }

  private static Path home(Site site) {
    return home(site.project, site.config, false);
  }

  /** The folder of worktrees. A host may write only inside its project, so its own go there. */
  public static Path home(Project project, Config config, boolean hosted) {
    Path home = hosted ? project.writable(project.file("local")) : project.worktreeHome(config);
    if (project.root().startsWith(home)) {
      // A folder around the project must not be told to ignore all that is in it.
      return home;
    }
    if (home.startsWith(project.repository().top())) {
      ignoreItself(home);
    }
    return home;
  }

  private static void ignoreItself(Path folder) {
    synchronized (Workspace.class) {
      if (!Files.exists(folder.resolve(".gitignore"))) {
        Disk.write(folder.resolve(".gitignore"), "*\n");
      }
    }
  }

  public void fill(String commit) {
    pooled = site.pool.fill(use, worktree.folder(), commit, ofAttempt);
  }

  public Worktree worktree() {
    return worktree;
  }

  public RewriteGuard rewrites() {
    return rewrites;
  }

  public TestRecorder tests() {
    return tests;
  }

  public WorktreeEnvironment environment() {
    return site.environments.at(worktree.folder()).orElseThrow();
  }

  public TrackedFiles trackedFiles() {
    return pooled().trackedFiles();
  }

  BuildRunner builds() {
    return builds;
  }

  public Git git() {
    return worktree.git();
  }

  /** The project's root in this worktree, where commands run. */
  public Path directory() {
    return worktree.folder().resolve(site.project.prefix());
  }

  /** Brings in what git does not, and returns the paths that were copied. */
  public List<String> furnish(boolean forAgent) {
    Disk.folder(directory());
    new Submodules(site.repository).fill(worktree.folder());
    List<String> copied = CarriedFiles.of(site.project, site.config, forAgent);
    copy(copied);
    return copied;
  }

  public void copy(List<String> paths) {
    pooled().willCopy(paths);
    for (String path : paths) {
      Path to = worktree.folder().resolve(path);
      if (!Disk.real(Disk.parent(to)).startsWith(Disk.real(worktree.folder()))
          || to.equals(worktree.folder())) {
        throw new InputException(
            "outside-project",
            "`" + path + "` cannot be copied to a place inside the worktree",
            "take it out of `worktree.copy`");
      }
      Disk.delete(to);
      Path from = site.repository.top().resolve(path);
      // A relative link would dangle in the worktree, so its file is copied in its place.
      Disk.copy(Files.isRegularFile(from) ? Disk.real(from) : from, to);
      environment().relocate(from, to, use == WorktreePool.Use.CHECKS);
    }
  }

  /** Runs the set-up command unless its result is kept, and tells how it failed if it did. */
  public Optional<Setback> setUp(Checks checks) {
    return setUp(checks, Isolation.WARM);
  }

  public Optional<Setback> setUp(Checks checks, Isolation wanted) {
    return failedSetUp(checks, wanted)
        .flatMap(
            failed ->
                Checks.failure("set-up", setupCommand(), checks.heard(setupCommand(), failed)));
  }

  /** The same, with the failure as the command's own result. */
  public Optional<Job.Result> failedSetUp(Checks checks, Isolation wanted) {
    builds.forget();
    return pooled()
        .prepare(
            wanted,
            () -> checks.remark("set-up kept: the files that it depends on have not changed"),
            () -> {
              checks.announceSetUp(setupCommand());
              return Optional.of(checks.setUp(setupCommand(), this)).filter(result -> !result.ok());
            });
  }

  public boolean keepsSetUp() {
    return pooled().keepsSetUp();
  }

  public boolean setUpIgnores(List<String> paths) {
    return pooled().setUpIgnores(paths);
  }

  private String setupCommand() {
    return requireNonNull(site.config.worktree().setup());
  }

  /** Deletes what earlier commands have left here, and tells whether there was any. */
  public boolean removeKeptFiles() {
    return pooled().removeKeptFiles();
  }

  /** A command's pass here, as the result cache keeps it. */
  public ResultCache.Pass pass(String command, Job.Result result) {
    return new ResultCache.Pass(
        result.output(),
        tests.of(command).json(),
        pooled().isolation(),
        pooled().hasCommandOutput() && !new BuildGates(site.config).judgesBeforeBuild(command));
  }

  private PooledWorktree pooled() {
    return requireNonNull(pooled, "this worktree was not filled by this process");
  }

  /** For a tree of the branch's own, where a failed set-up is nobody's attempt. */
  public static StopException stopForSetUp(Setback failed) {
    return new StopException(
        SETUP_FAILED,
        "Before any work, " + failed.account(),
        "mend the branch, or `worktree.setup` in .tenon/config.yaml; then give the same command");
  }

  @Override
  public void close() {
    pooled().noteBuiltCommit();
    site.pool.giveBack(worktree.folder(), () -> {});
  }
}
