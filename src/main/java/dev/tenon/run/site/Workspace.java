package dev.tenon.run.site;

import dev.tenon.git.Git;
import dev.tenon.git.Submodules;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.os.StopException;
import dev.tenon.plan.Task;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.attempt.Setback;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A worktree that is fit to work or check in: submodules filled, files copied, set-up run. */
public final class Workspace implements AutoCloseable {

  private final Site site;
  private final Worktree worktree;

  private final Pool pool;
  private List<String> copied = List.of();

  private Workspace(Site site, Pool pool, Path folder) {
    this.site = site;
    this.pool = pool;
    this.worktree = new Worktree(site.repository, folder);
  }

  public static Workspace of(Site site, Attempt attempt) {
    return new Workspace(site, site.forAgents, Path.of(attempt.start().worktree()));
  }

  /** A worktree for checks, which holds nothing that is not also elsewhere. */
  public static Workspace scratch(Site site, String commit) {
    return scratch(site, site.forChecks, commit);
  }

  /** Like {@link #scratch}, and one that has never been used. */
  public static Workspace fresh(Site site, String commit) {
    return scratch(site, new Pool(site, scratchPrefix(site.planId)), commit);
  }

  private static Workspace scratch(Site site, Pool pool, String commit) {
    var workspace = new Workspace(site, pool, pool.reserve());
    try {
      workspace.fill(commit);
      return workspace;
    } catch (RuntimeException e) {
      workspace.worktree.remove();
      throw e;
    }
  }

  /** A place for an attempt. A host's is never used again, since Tenon cannot see it leave. */
  public static Path place(Site site, Task task, boolean hosted) {
    return hosted || task.isManual() || site.workers != null
        ? home(site.project, site.config, hosted)
            .resolve(Names.slug(task.id(), 24) + "-" + Hash.random(8))
        : site.forAgents.reserve();
  }

  static void removeLeftovers(Site site) {
    Stream.concat(
            Disk.list(home(site)).stream(),
            Disk.list(site.repository.commonFolder().resolve("worktrees")).stream())
        .map(path -> path.getFileName().toString())
        .filter(name -> name.startsWith(scratchPrefix(site.planId)))
        .distinct()
        .toList()
        .forEach(name -> new Worktree(site.repository, home(site).resolve(name)).remove());
  }

  static String scratchPrefix(String planId) {
    return "tenon-check-" + Hash.of(planId).substring(0, 8) + "-";
  }

  static Path home(Site site) {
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
    pool.fill(worktree, commit);
  }

  public Worktree worktree() {
    return worktree;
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
    Submodules.fill(site.project.environment(), site.repository.top(), worktree.folder());
    copied = CarriedFiles.of(site.project, site.config, forAgent);
    copy(copied);
    return copied;
  }

  public void copy(Collection<String> paths) {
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
    }
  }

  /** Runs the set-up command, and tells how it failed if it did. */
  public Optional<Setback> setUp(Checks checks) {
    String command = site.config.worktree().setup();
    if (command == null) {
      return Optional.empty();
    }
    Supplier<Optional<Setback>> run = () -> checks.prove("set-up", command, this);
    Runnable spared = () -> checks.remark("set-up kept: its lock files have not changed");
    return pool.member(worktree).map(used -> used.setUp(copied, spared, run)).orElseGet(run);
  }

  /** Deletes what an earlier set-up left, and tells whether there was any. */
  public boolean forgetSetUp() {
    return pool.member(worktree).filter(used -> used.forgetSetUp(copied)).isPresent();
  }

  /** For a tree of the branch's own, where a failed set-up is nobody's attempt. */
  public static StopException stopForSetUp(Setback failed) {
    return new StopException(
        "setup-failed",
        "Before any work, " + failed.account(),
        "mend the branch, or `worktree.setup` in .tenon/config.yaml; then give the same command");
  }

  @Override
  public void close() {
    pool.giveBack(worktree, () -> {});
  }
}
