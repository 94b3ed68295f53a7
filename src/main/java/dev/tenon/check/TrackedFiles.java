package dev.tenon.check;

import dev.tenon.git.Change;
import dev.tenon.git.Entry;
import dev.tenon.git.Git;
import dev.tenon.git.Trees;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.Words;
import dev.tenon.os.process.Job;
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
  private final Trees trees;

  TrackedFiles(Worktree worktree, Path index) {
    this.folder = worktree.folder();
    this.git = worktree.git().withIndex(index);
    this.trees = new Trees(git);
    Disk.delete(index.resolveSibling(index.getFileName() + ".lock"));
    Disk.copy(worktree.gitFolder().resolve("index"), index);
  }

  /** Leaves out of {@link #changes} what differs from the commit already, as after a set-up. */
  public TrackedFiles fromNow() {
    stage(modified());
    return this;
  }

  /** The result of a command that has ended well, but not on the files that it was given. */
  public static Job.Result failed(Job.Result result, List<String> rewritten) {
    String what = rewritten.size() == 1 ? "the tracked file " : "the tracked files ";
    return new Job.Result(
        result.exit(),
        "it changed " + what + Words.list(rewritten),
        (result.output()
                + "\nA check must leave tracked files as they are. Commit what it writes, or have git"
                + " ignore a file that changes every time.")
            .strip(),
        result.reply());
  }

  /** What has changed, with the new contents stored in git. Call it once. */
  public List<Change> changes() {
    List<String> paths = modified();
    if (paths.isEmpty()) {
      return List.of();
    }
    Map<String, Entry> before = trees.index();
    stage(paths);
    Map<String, Entry> after = trees.index();
    return paths.stream()
        .map(
            path ->
                new Change(
                    path,
                    before.getOrDefault(path, Entry.ABSENT),
                    after.getOrDefault(path, Entry.ABSENT)))
        .filter(change -> !change.before().isSubmodule() && !change.before().equals(change.after()))
        .toList();
  }

  /** Puts the files back as they were before these changes. */
  public void restore(List<Change> changes) {
    var entries = new HashMap<String, Entry>();
    changes.forEach(change -> entries.put(change.path(), change.before()));
    if (!entries.isEmpty()) {
      trees.stage(entries);
      git.run(entries.keySet(), "checkout-index", "--force", "-z", "--stdin");
    }
  }

  private List<String> modified() {
    return git.run("ls-files", "-z", "--modified").fields().stream().distinct().toList();
  }

  private void stage(List<String> paths) {
    var gone = new HashMap<String, Entry>();
    paths.stream()
        .filter(path -> !Disk.holdsFile(folder, path))
        .forEach(path -> gone.put(path, Entry.ABSENT));
    trees.stage(gone);
    trees.stageFiles(paths.stream().filter(path -> !gone.containsKey(path)).toList(), true);
  }
}
