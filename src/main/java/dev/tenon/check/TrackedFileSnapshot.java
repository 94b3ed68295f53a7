package dev.tenon.check;

import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A snapshot of a worktree's tracked files, used to find the files that a command modifies. The
 * snapshot is a separate git index, so it does not matter what the command stages or commits.
 */
public final class TrackedFileSnapshot {
  private final Path folder;
  private final Git git;
  private final GitObjects gitObjects;

  TrackedFileSnapshot(Worktree worktree, Path index) {
    this.folder = worktree.folder();
    this.git = worktree.git().withIndex(index);
    this.gitObjects = new GitObjects(git);
    FileOperations.delete(index.resolveSibling(index.getFileName() + ".lock"));
    FileOperations.copy(worktree.gitFolder().resolve("index"), index);
  }

  /**
   * Makes {@link #changes} ignore the modifications that exist already, such as those of a set-up.
   */
  public TrackedFileSnapshot ignoringCurrentChanges() {
    stage(modified());
    return this;
  }

  /** Turns the result of a successful command into a failure, because it modified tracked files. */
  public static ShellJob.Result asRewriteFailure(ShellJob.Result result, List<String> rewritten) {
    String what = rewritten.size() == 1 ? "the tracked file " : "the tracked files ";
    return new ShellJob.Result(
        result.exit(),
        "it changed " + what + Strings.list(rewritten),
        (result.output()
                + "\nA check must not change tracked files. Commit what the check writes, or make git"
                + " ignore a file that changes every time.")
            .strip(),
        result.reply());
  }

  /**
   * Returns the changes since the snapshot, and stores the new contents in git. Call it only once.
   */
  public List<FileChange> changes() {
    List<String> paths = modified();
    if (paths.isEmpty()) {
      return List.of();
    }
    Map<String, GitTreeEntry> before = gitObjects.index();
    stage(paths);
    Map<String, GitTreeEntry> after = gitObjects.index();
    return paths.stream()
        .map(
            path ->
                new FileChange(
                    path,
                    before.getOrDefault(path, GitTreeEntry.ABSENT),
                    after.getOrDefault(path, GitTreeEntry.ABSENT)))
        .filter(change -> !change.before().isSubmodule() && !change.before().equals(change.after()))
        .toList();
  }

  /** Puts the files back as they were before these changes. */
  public void restore(List<FileChange> changes) {
    var entries = new HashMap<String, GitTreeEntry>();
    changes.forEach(change -> entries.put(change.path(), change.before()));
    if (!entries.isEmpty()) {
      gitObjects.stage(entries);
      git.run(entries.keySet(), "checkout-index", "--force", "-z", "--stdin");
    }
  }

  private List<String> modified() {
    return git.run("ls-files", "-z", "--modified").fields().stream().distinct().toList();
  }

  private void stage(List<String> paths) {
    var gone = new HashMap<String, GitTreeEntry>();
    paths.stream()
        .filter(path -> !FileOperations.hasFileAt(folder, path))
        .forEach(path -> gone.put(path, GitTreeEntry.ABSENT));
    gitObjects.stage(gone);
    gitObjects.stageFiles(paths.stream().filter(path -> !gone.containsKey(path)).toList(), true);
  }
}
