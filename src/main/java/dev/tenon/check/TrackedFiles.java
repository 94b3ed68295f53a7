package dev.tenon.check;

import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.TreeEntry;
import dev.tenon.git.Worktree;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A worktree's tracked files, to find those that a command rewrites. They are noted in a separate
 * index, so it makes no difference what the command stages or commits.
 */
public final class TrackedFiles {
  private final Path folder;
  private final Git git;
  private final GitObjects gitObjects;

  TrackedFiles(Worktree worktree, Path index) {
    this.folder = worktree.folder();
    this.git = worktree.git().withIndex(index);
    this.gitObjects = new GitObjects(git);
    FileOperations.delete(index.resolveSibling(index.getFileName() + ".lock"));
    FileOperations.copy(worktree.gitFolder().resolve("index"), index);
  }

  /** Leaves out of {@link #changes} what differs from the commit already, as after a set-up. */
  public TrackedFiles fromNow() {
    stage(modified());
    return this;
  }

  /** The result of a command that has ended well, but not on the files that it was given. */
  public static ShellJob.Result failed(ShellJob.Result result, List<String> rewritten) {
    String what = rewritten.size() == 1 ? "the tracked file " : "the tracked files ";
    return new ShellJob.Result(
        result.exit(),
        "it changed " + what + Strings.list(rewritten),
        (result.output()
                + "\nA check must leave tracked files as they are. Commit what it writes, or have git"
                + " ignore a file that changes every time.")
            .strip(),
        result.reply());
  }

  /** What has changed, with the new contents stored in git. Call it once. */
  public List<FileChange> changes() {
    List<String> paths = modified();
    if (paths.isEmpty()) {
      return List.of();
    }
    Map<String, TreeEntry> before = gitObjects.index();
    stage(paths);
    Map<String, TreeEntry> after = gitObjects.index();
    return paths.stream()
        .map(
            path ->
                new FileChange(
                    path,
                    before.getOrDefault(path, TreeEntry.ABSENT),
                    after.getOrDefault(path, TreeEntry.ABSENT)))
        .filter(change -> !change.before().isSubmodule() && !change.before().equals(change.after()))
        .toList();
  }

  /** Puts the files back as they were before these changes. */
  public void restore(List<FileChange> changes) {
    var entries = new HashMap<String, TreeEntry>();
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
    var gone = new HashMap<String, TreeEntry>();
    paths.stream()
        .filter(path -> !FileOperations.holdsFile(folder, path))
        .forEach(path -> gone.put(path, TreeEntry.ABSENT));
    gitObjects.stage(gone);
    gitObjects.stageFiles(paths.stream().filter(path -> !gone.containsKey(path)).toList(), true);
  }
}
