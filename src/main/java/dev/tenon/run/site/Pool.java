package dev.tenon.run.site;

import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Hash;
import dev.tenon.os.Threads;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Worktrees that a run uses again, since moving one to another commit is quicker than making it.
 * Each keeps its path, which installed tools often record. A run has one pool for agents and one
 * for checks, so no check runs where an agent has been.
 */
public final class Pool {
  private record Idle(Reusable worktree, CompletableFuture<Boolean> cleared) {}

  private final Site site;
  private final String prefix;
  private final Map<Path, Reusable> members = new ConcurrentHashMap<>();
  private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean open;

  Pool(Site site, String prefix) {
    this.site = site;
    this.prefix = prefix;
  }

  /** Removes the idle worktrees of a run that was killed. */
  public static void removeLeftovers(Site site) {
    for (Path mark : Disk.list(marks(site))) {
      // A mark is written beside its place first, under a name with a dot.
      if (!mark.getFileName().toString().startsWith(".")) {
        Disk.read(mark)
            .map(Path::of)
            .filter(folder -> folder.endsWith(mark.getFileName()))
            .ifPresent(folder -> new Worktree(site.repository, folder).remove());
      }
      Disk.delete(mark);
    }
  }

  /**
   * Until this is called, and after {@link #close}, every worktree is new and is removed after use.
   */
  void open() {
    open = true;
  }

  /**
   * The folder of an idle worktree, or else a new one. It is the caller's until it is given back.
   */
  public Path reserve() {
    for (Idle next = idle.poll(); next != null; next = idle.poll()) {
      if (Threads.join(next.cleared)) {
        return next.worktree.worktree().folder();
      }
      remove(next.worktree.worktree());
    }
    Path folder = Workspace.home(site).resolve(prefix + Hash.random(8));
    if (open) {
      members.put(folder, new Reusable(site, new Worktree(site.repository, folder)));
    }
    return folder;
  }

  Optional<Reusable> member(Worktree worktree) {
    return Optional.ofNullable(members.get(worktree.folder()));
  }

  /** Makes the worktree hold this commit, and nothing else but a set-up's files. */
  void fill(Worktree worktree, String commit) {
    Disk.delete(mark(worktree));
    member(worktree).ifPresentOrElse(known -> known.fill(commit), () -> worktree.create(commit));
  }

  /**
   * Takes back a worktree that holds nothing which is not also elsewhere. {@code released} runs
   * when a kill can no longer leave it behind, and before anyone else can have it.
   */
  public void giveBack(Worktree worktree, Runnable released) {
    Reusable member = members.get(worktree.folder());
    if (member == null || !open) {
      worktree.remove();
      released.run();
      return;
    }
    Disk.jot(mark(worktree), worktree.folder().toString());
    released.run();
    idle.add(new Idle(member, Threads.start(member::clear)));
  }

  /** Ends the reuse. The idle worktrees are then leftovers. */
  void close() {
    open = false;
    for (Idle next = idle.poll(); next != null; next = idle.poll()) {
      var unused = Threads.join(next.cleared);
    }
  }

  private void remove(Worktree worktree) {
    members.remove(worktree.folder());
    worktree.remove();
    Disk.delete(mark(worktree));
  }

  private Path mark(Worktree worktree) {
    return marks(site).resolve(worktree.folder().getFileName());
  }

  private static Path marks(Site site) {
    return site.attempts.planRecords().resolve("idle");
  }
}
