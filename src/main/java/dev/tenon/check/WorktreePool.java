package dev.tenon.check;

import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.ProcessLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lends out a repository's worktrees and takes them back, so that installed packages and compiler
 * caches are reused across tasks, processes and features. The pool's state is in the user's state
 * folder.
 */
public final class WorktreePool {
  /** The purpose of a worktree. It never changes, so no check runs where an agent has worked. */
  public enum Purpose {
    AGENTS("job-"),
    CHECKS("check-");

    private final String prefix;

    Purpose(String prefix) {
      this.prefix = prefix;
    }
  }

  private final CheckInputHasher inputs;
  private final Project project;
  private final boolean fresh;
  private final Set<Path> filled = ConcurrentHashMap.newKeySet();

  /**
   * If {@code fresh} is true, files that earlier Tenon commands left in a worktree are discarded.
   */
  public WorktreePool(CheckInputHasher inputs, boolean fresh) {
    this.inputs = inputs;
    this.project = inputs.project();
    this.fresh = fresh;
  }

  /** Reserves an idle or new worktree in {@code home} for the caller, and returns its folder. */
  public Path reserve(Purpose use, Path home) {
    return reserve(use, home, null, Set.of());
  }

  /**
   * Like {@link #reserve(Use, Path)}, but prefers the {@code wanted} folder if it is free, and
   * avoids the {@code spared} folders if it can.
   */
  public Path reserve(Purpose use, Path home, @Nullable Path wanted, Set<Path> spared) {
    return ProcessLock.with(
        lock(project),
        () -> {
          WorktreePoolEntry entry =
              idle(use, home)
                  .max(
                      Comparator.comparing((WorktreePoolEntry idle) -> idle.folder().equals(wanted))
                          .thenComparing(WorktreePoolEntry::isInstalled)
                          .thenComparing(idle -> !spared.contains(idle.folder()))
                          .thenComparing(WorktreePoolEntry::stateChangedAt))
                  .orElseGet(() -> create(use, newFolder(use, home, wanted)));
          entry.setState(WorktreePoolEntry.State.HELD);
          return entry.folder();
        });
  }

  /** Whether {@link #reserve} would find a worktree in which a set-up has run. */
  public boolean hasIdleWithInstall(Purpose use, Path home) {
    return idle(use, home).anyMatch(WorktreePoolEntry::isInstalled);
  }

  private Stream<WorktreePoolEntry> idle(Purpose use, Path home) {
    return entries(project.privateFolder()).stream()
        .filter(idle -> idle.is(WorktreePoolEntry.State.IDLE) && idle.use() == use)
        .filter(idle -> idle.project().equals(project.prefix()))
        .filter(idle -> home.equals(idle.folder().getParent()));
  }

  /**
   * Checks out a commit in a reserved folder. If the worktree is for an attempt, it is kept even if
   * this process is killed.
   */
  public PooledWorktree checkOut(Purpose use, Path folder, String commit, boolean forAttempt) {
    // The record is missing if the process that reserved the folder was killed.
    WorktreePoolEntry entry = entry(folder).orElseGet(() -> create(use, folder));
    if (forAttempt) {
      entry.setState(WorktreePoolEntry.State.IN_ATTEMPT);
    }
    var worktree = new PooledWorktree(inputs, entry, filled.add(folder) && fresh);
    worktree.checkOut(commit);
    return worktree;
  }

  /**
   * Returns a worktree to the pool. Any work in it must have been saved elsewhere. The callback
   * {@code released} runs once a kill can no longer leak the worktree, and before anyone else can
   * reserve it.
   */
  public void giveBack(Path folder, Runnable released) {
    Optional<WorktreePoolEntry> entry = entry(folder);
    if (entry.isEmpty()) {
      worktree(folder).remove();
      released.run();
      return;
    }
    entry.get().setState(WorktreePoolEntry.State.HELD);
    released.run();
    if (new PooledWorktree(inputs, entry.get(), false).park()) {
      ProcessLock.run(lock(project), () -> entry.get().setState(WorktreePoolEntry.State.IDLE));
    } else {
      remove(entry.get());
    }
  }

  /** Makes {@link #giveBack} remove this worktree, because someone may still be working in it. */
  public void retire(Path folder) {
    entry(folder).ifPresent(entry -> FileOperations.delete(entry.records()));
  }

  /** Removes the worktrees of killed processes, except those that may hold an attempt's work. */
  public void removeAbandoned() {
    ProcessLock.run(
        lock(project),
        () ->
            entries(project.privateFolder()).stream()
                .filter(WorktreePoolEntry::isAbandoned)
                .forEach(this::remove));
  }

  /**
   * Returns the folder for the generated files of a worktree's environment. It is empty if the
   * worktree does not belong to the pool.
   */
  public static Optional<Path> environmentFolder(Project project, Path worktree) {
    return Optional.ofNullable(worktree.getFileName())
        .flatMap(
            name -> WorktreePoolEntry.read(project.privateFolder().resolve("pool").resolve(name)))
        .filter(
            entry ->
                FileOperations.realPath(entry.folder()).equals(FileOperations.realPath(worktree)))
        .map(entry -> entry.records().resolve(WorktreeDependencyCache.ENVIRONMENT));
  }

  static List<WorktreePoolEntry> entries(Path privateFolder) {
    return FileOperations.list(privateFolder.resolve("pool")).stream()
        .flatMap(records -> WorktreePoolEntry.read(records).stream())
        .toList();
  }

  static Path lock(Project project) {
    return lock(project.privateFolder());
  }

  static Path lock(Path privateFolder) {
    return privateFolder.resolve("pool.lock");
  }

  private Optional<WorktreePoolEntry> entry(Path folder) {
    return folder.getFileName() == null
        ? Optional.empty()
        : WorktreePoolEntry.read(records(folder)).filter(entry -> entry.folder().equals(folder));
  }

  private Path newFolder(Purpose use, Path home, @Nullable Path wanted) {
    return wanted != null
            && home.equals(wanted.getParent())
            && !Files.exists(wanted)
            && !Files.exists(records(wanted))
        ? wanted
        : home.resolve(use.prefix + Hashes.random(8));
  }

  private WorktreePoolEntry create(Purpose use, Path folder) {
    return WorktreePoolEntry.create(records(folder), worktree(folder), use, project.prefix());
  }

  private void remove(WorktreePoolEntry entry) {
    entry.deleteFiles(worktree(entry.folder()));
    FileOperations.delete(entry.records());
  }

  private Path records(Path folder) {
    return project.privateFolder().resolve("pool").resolve(folder.getFileName());
  }

  private Worktree worktree(Path folder) {
    return new Worktree(project.repository(), folder);
  }
}
