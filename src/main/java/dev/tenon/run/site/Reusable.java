package dev.tenon.run.site;

import dev.tenon.agent.Nesting;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.TenonException;
import dev.tenon.run.attempt.Setback;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A worktree that can be made as good as new, whatever its last user did in it. */
final class Reusable {
  private static final String KEPT_INDEX = "tenon-index";
  // Anything else in git's folder for a worktree, such as a rebase or a config, ends its reuse.
  private static final Set<String> LASTING =
      Set.of("HEAD", "commondir", "gitdir", "index", "logs", "refs", "reftable", KEPT_INDEX);
  private static final Set<String> PASSING =
      Set.of("ORIG_HEAD", "FETCH_HEAD", "AUTO_MERGE", "MERGE_MSG", "COMMIT_EDITMSG", Nesting.MARK);

  private final Site site;
  private final Worktree worktree;
  private @Nullable Installed installed;
  private Optional<String> attributes = Optional.empty();
  private boolean cleared;

  Reusable(Site site, Worktree worktree) {
    this.site = site;
    this.worktree = worktree;
  }

  Worktree worktree() {
    return worktree;
  }

  void fill(String commit) {
    if (!cleared || !moveTo(commit)) {
      installed = null;
      if (cleared) {
        worktree.remove();
      }
      worktree.create(commit);
    }
    cleared = false;
    attributes = attributes();
    // Its user may set flags in the index that would hide an edit from the next move.
    Disk.copy(gitFile("index"), gitFile(KEPT_INDEX));
  }

  // New attributes can change how files that stay are checked out.
  private boolean moveTo(String commit) {
    worktree.pointAt(commit);
    return worktree.git().attempt("read-tree", "--reset", "-u", commit).ok()
        && attributes().equals(attributes);
  }

  /**
   * Runs the set-up, unless what it made last time is untouched and its lock files are the same.
   */
  Optional<Setback> setUp(List<String> copied, Runnable spared, Supplier<Optional<Setback>> run) {
    Optional<String> locks = SetupLocks.digest(site, worktree);
    if (installed != null && locks.equals(Optional.of(installed.locks()))) {
      spared.run();
      return Optional.empty();
    }
    forgetSetUp(copied);
    Optional<Setback> failed = run.get();
    if (failed.isEmpty() && locks.isPresent()) {
      installed = Installed.of(worktree, locks.get(), copied).orElse(null);
    }
    return failed;
  }

  boolean forgetSetUp(List<String> copied) {
    if (installed == null) {
      return false;
    }
    installed = null;
    Installed.delete(worktree, copied);
    return true;
  }

  /** Takes out all that its user added, and tells whether it can be used again. */
  boolean clear() {
    try {
      if (!worktree.isLinked()
          || Files.exists(worktree.folder().resolve(".gitmodules"))
          || !clearGitFolder()) {
        return false;
      }
      Disk.copy(gitFile(KEPT_INDEX), gitFile("index"));
      if (installed == null || !installed.restore(worktree)) {
        installed = null;
        Installed.delete(worktree, List.of());
      }
      cleared = true;
      return true;
    } catch (TenonException | UncheckedIOException beyondRepair) {
      return false;
    }
  }

  private boolean clearGitFolder() {
    for (Path entry : Disk.list(worktree.gitFolder())) {
      String name = entry.getFileName().toString();
      if (PASSING.contains(name)) {
        Disk.delete(entry);
      } else if (!LASTING.contains(name)) {
        return false;
      }
    }
    return true;
  }

  private Optional<String> attributes() {
    Path file = worktree.folder().resolve(".gitattributes");
    return Files.isRegularFile(file) ? Disk.read(file) : Optional.empty();
  }

  private Path gitFile(String name) {
    return worktree.gitFolder().resolve(name);
  }
}
