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
 * Hands out a repository's worktrees and takes them back, so that installs and compiler caches last
 * from one task, process and feature to the next. All its state is in the user's state folder.
 */
public final class WorktreePool {
  /** A worktree keeps its use for life, so that no check runs where an agent has been. */
  public enum Use {
    AGENTS("job-"),
    CHECKS("check-");

    private final String prefix;

    Use(String prefix) {
      this.prefix = prefix;
    }
  }

  private final CheckInputs inputs;
  private final Project project;
  private final boolean fresh;
  private final Set<Path> filled = ConcurrentHashMap.newKeySet();

  /** With {@code fresh}, nothing that an earlier command left in a worktree is used. */
  public WorktreePool(CheckInputs inputs, boolean fresh) {
    this.inputs = inputs;
    this.project = inputs.project();
    this.fresh = fresh;
  }

  /** The folder of an idle worktree in {@code home}, or of a new one. It is the caller's now. */
  public Path reserve(Use use, Path home) {
    return reserve(use, home, null, Set.of());
  }

  /** The same, but the {@code wanted} folder if it is free, and one to be {@code spared} last. */
  public Path reserve(Use use, Path home, @Nullable Path wanted, Set<Path> spared) {
    return ProcessLock.with(
        lock(project),
        () -> {
          WorktreePoolEntry entry =
              idle(use, home)
                  .max(
                      Comparator.comparing((WorktreePoolEntry idle) -> idle.folder().equals(wanted))
                          .thenComparing(WorktreePoolEntry::isInstalled)
                          .thenComparing(idle -> !spared.contains(idle.folder()))
                          .thenComparing(WorktreePoolEntry::since))
                  .orElseGet(() -> create(use, newFolder(use, home, wanted)));
          entry.become(WorktreePoolEntry.State.HELD);
          return entry.folder();
        });
  }

  /** Whether {@link #reserve} would find a worktree in which a set-up has run. */
  public boolean hasInstalled(Use use, Path home) {
    return idle(use, home).anyMatch(WorktreePoolEntry::isInstalled);
  }

  private Stream<WorktreePoolEntry> idle(Use use, Path home) {
    return entries(project.privateFolder()).stream()
        .filter(idle -> idle.is(WorktreePoolEntry.State.IDLE) && idle.use() == use)
        .filter(idle -> idle.project().equals(project.prefix()))
        .filter(idle -> home.equals(idle.folder().getParent()));
  }

  /** Puts a commit into a reserved folder. One for an agent then outlives a kill of its process. */
  public PooledWorktree fill(Use use, Path folder, String commit, boolean forAttempt) {
    // The record is missing if the process that reserved the folder was killed.
    WorktreePoolEntry entry = entry(folder).orElseGet(() -> create(use, folder));
    if (forAttempt) {
      entry.become(WorktreePoolEntry.State.IN_ATTEMPT);
    }
    var worktree = new PooledWorktree(inputs, entry, filled.add(folder) && fresh);
    worktree.fill(commit);
    return worktree;
  }

  /**
   * Takes back a worktree that holds nothing which is not also elsewhere. {@code released} runs
   * when a kill can no longer leave it behind, and before anyone else can have it.
   */
  public void giveBack(Path folder, Runnable released) {
    Optional<WorktreePoolEntry> entry = entry(folder);
    if (entry.isEmpty()) {
      worktree(folder).remove();
      released.run();
      return;
    }
    entry.get().become(WorktreePoolEntry.State.HELD);
    released.run();
    if (new PooledWorktree(inputs, entry.get(), false).park()) {
      ProcessLock.run(lock(project), () -> entry.get().become(WorktreePoolEntry.State.IDLE));
    } else {
      remove(entry.get());
    }
  }

  /** Makes {@link #giveBack} remove this worktree, because someone may still be working in it. */
  public void retire(Path folder) {
    entry(folder).ifPresent(entry -> FileOperations.delete(entry.records()));
  }

  /** Removes the worktrees that a killed process had, unless they may hold an attempt's work. */
  public void removeAbandoned() {
    ProcessLock.run(
        lock(project),
        () ->
            entries(project.privateFolder()).stream()
                .filter(WorktreePoolEntry::isAbandoned)
                .forEach(this::remove));
  }

  /** Where the files of this worktree's environment are kept. Empty if it is none of the pool's. */
  public static Optional<Path> environmentFolder(Project project, Path worktree) {
    return Optional.ofNullable(worktree.getFileName())
        .flatMap(
            name -> WorktreePoolEntry.read(project.privateFolder().resolve("pool").resolve(name)))
        .filter(entry -> FileOperations.real(entry.folder()).equals(FileOperations.real(worktree)))
        .map(entry -> entry.records().resolve(KeptWorktreeFiles.ENVIRONMENT));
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

  private Path newFolder(Use use, Path home, @Nullable Path wanted) {
    return wanted != null
            && home.equals(wanted.getParent())
            && !Files.exists(wanted)
            && !Files.exists(records(wanted))
        ? wanted
        : home.resolve(use.prefix + Hashes.random(8));
  }

  private WorktreePoolEntry create(Use use, Path folder) {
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
