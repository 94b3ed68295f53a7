package dev.tenon.check;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.ProcessLock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Measures and limits the disk space that the pool's idle worktrees take. */
public final class IdleWorktreeCleaner {
  private static final Duration LONGEST_IDLE = Duration.ofDays(14);

  /** A number of idle worktrees and their total size. */
  public record Usage(int count, long bytes) {}

  private IdleWorktreeCleaner() {}

  /** Measures this repository's idle worktrees without writing anything. */
  public static Usage usage(Project project) {
    List<WorktreePoolEntry> idle = idle(project.privateFolder());
    return new Usage(idle.size(), idle.stream().mapToLong(IdleWorktreeCleaner::bytes).sum());
  }

  /** Removes all idle worktrees of this repository, and returns the space that was freed. */
  public static Usage removeAll(Project project) {
    Usage usage = usage(project);
    idle(project.privateFolder())
        .forEach(
            entry -> ifStillIdle(project.privateFolder(), entry, WorktreePoolEntry::deleteParked));
    return usage;
  }

  /**
   * Removes this repository's idle worktrees, except the most recently used ones that fit in the
   * size limit. It also removes the worktrees of any repository that have been idle for two weeks,
   * because that repository may no longer exist.
   */
  public static void trim(Project project, long maxBytes) {
    long remainingBytes = maxBytes;
    for (WorktreePoolEntry entry : idle(project.privateFolder())) {
      long bytes = bytes(entry);
      if (bytes > remainingBytes || maxBytes == 0) {
        ifStillIdle(project.privateFolder(), entry, WorktreePoolEntry::deleteParked);
        continue;
      }
      remainingBytes -= bytes;
      if (entry.recordedSize() == 0) {
        ifStillIdle(project.privateFolder(), entry, same -> same.recordSize(bytes));
      }
    }
    long oldest = System.currentTimeMillis() - LONGEST_IDLE.toMillis();
    for (Path repository : FileOperations.list(project.environment().stateFolder())) {
      idle(repository).stream()
          .filter(entry -> entry.stateChangedAt() < oldest)
          .forEach(entry -> ifStillIdle(repository, entry, WorktreePoolEntry::deleteParked));
    }
  }

  private static long bytes(WorktreePoolEntry entry) {
    return entry.recordedSize() > 0 ? entry.recordedSize() : entry.measureSize();
  }

  /** Returns the idle worktrees, the most recently used first. */
  private static List<WorktreePoolEntry> idle(Path privateFolder) {
    return WorktreePool.entries(privateFolder).stream()
        .filter(entry -> entry.is(WorktreePoolEntry.State.IDLE))
        .sorted(Comparator.comparing(WorktreePoolEntry::stateChangedAt).reversed())
        .toList();
  }

  private static void ifStillIdle(
      Path privateFolder, WorktreePoolEntry seen, Consumer<WorktreePoolEntry> action) {
    ProcessLock.run(
        WorktreePool.lock(privateFolder),
        () ->
            WorktreePoolEntry.read(seen.records())
                .filter(
                    now ->
                        now.is(WorktreePoolEntry.State.IDLE)
                            && now.stateChangedAt() == seen.stateChangedAt())
                .ifPresent(action));
  }
}
