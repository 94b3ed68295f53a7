package dev.tenon.run.conflict;

import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.git.Submodules;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Merges an attempt's work into a worktree, and resolves the conflicts that need no agent. The
 * result is checked afterwards, like that of any merge.
 *
 * @param approves decides whether a package manager's command may run
 */
public record AttemptMerger(
    Project project,
    PreparedWorktree workspace,
    CheckExecutor checks,
    Predicate<ApprovedCommandStore.Item> approves) {
  /** The git paths of the files that are still in conflict, and notes on the resolved conflicts. */
  public record Result(List<String> conflicts, List<String> notes) {}

  /**
   * Merges a commit into the index and the files. Remaining conflicts keep git's conflict markers.
   */
  public Result merge(String work) {
    Git git = workspace.git();
    Git.Result picked = git.tryRun("cherry-pick", "--no-commit", work);
    if (picked.ok()) {
      return new Result(List.of(), List.of());
    }
    List<String> unmerged =
        git.run("diff", "-z", "--name-only", "--diff-filter=U", Submodules.IGNORE_EDITS).fields();
    if (unmerged.isEmpty()) {
      // An untracked file from an earlier set-up may be in the way of a file that the work adds.
      if (workspace.removeKeptFiles()) {
        return merge(work);
      }
      throw Git.failure("cherry-pick", picked);
    }
    var conflicts = new ArrayList<>(unmerged);
    var notes = new ArrayList<String>();
    for (String path : unmerged) {
      if (AppendedLinesMerger.handles(path) && mergeList(path)) {
        conflicts.remove(path);
        notes.add(
            "another task also added to "
                + project.fromGit(path)
                + ", and both additions were kept");
      }
    }
    // Lock files are regenerated only if the work has changed a manifest, because a change to a
    // lock file alone would be lost. No manifest may be in conflict, because it could not be read.
    if (conflicts.stream().noneMatch(AppendedLinesMerger::isDependencyList)
        && project.repository().gitObjects().changedPaths(work + "^", work).stream()
            .anyMatch(AppendedLinesMerger::isDependencyList)) {
      for (String path : List.copyOf(conflicts)) {
        DependencyLockFile.recognise(project, workspace.worktree().folder(), path)
            .filter(this::regenerate)
            .ifPresent(
                lock -> {
                  conflicts.remove(path);
                  notes.add(
                      "another task also changed "
                          + project.fromGit(path)
                          + ", so it was regenerated with "
                          + Strings.codeSpan(lock.command()));
                });
      }
    }
    return new Result(conflicts, notes);
  }

  private boolean mergeList(String path) {
    var gitObjects = new GitObjects(workspace.git());
    if (Stream.of(":1", ":2", ":3")
        .flatMap(stage -> gitObjects.readStart(stage, path).stream())
        .anyMatch(start -> start.length == GitObjects.MAX_TEXT_BYTES)) {
      return false;
    }
    byte[] base = gitObjects.read(":1", path).orElse(new byte[0]);
    Optional<byte[]> merged =
        gitObjects
            .read(":2", path)
            .flatMap(
                ours ->
                    gitObjects
                        .read(":3", path)
                        .flatMap(
                            theirs ->
                                JsonManifestMerger.handles(path)
                                    ? JsonManifestMerger.merge(base, ours, theirs)
                                    : AppendedLinesMerger.merge(
                                        workspace.git(), path, base, ours, theirs)));
    GitTreeEntry onBranch = gitObjects.entry("HEAD", path);
    if (merged.isEmpty() || !onBranch.isFile()) {
      return false;
    }
    gitObjects.stage(
        Map.of(path, new GitTreeEntry(onBranch.mode(), gitObjects.store(merged.get()))));
    GitWorkingTreeFiles.restoreFromIndex(workspace.git(), List.of(path));
    return true;
  }

  /**
   * Regenerates a lock file. It starts from the branch's copy, so that packages which have already
   * landed keep their versions.
   */
  private boolean regenerate(DependencyLockFile lock) {
    Git git = workspace.git();
    var gitObjects = new GitObjects(git);
    String pathspec = ":(literal)" + lock.path();
    if (gitObjects.readStart(":2", lock.path()).isEmpty()
        || gitObjects.readStart(":3", lock.path()).isEmpty()
        || !approves.test(
            new ApprovedCommandStore.Item(
                "lock file " + project.fromGit(lock.path()), lock.command()))) {
      return false;
    }
    git.run("checkout", "--ours", "--", pathspec);
    // The package manager may need a copied file, such as .npmrc.
    workspace.copyUntrackedFiles(false);
    if (!checks.runAllowingChanges("lock file", lock.command(), workspace).ok()) {
      git.run("checkout", "--merge", "--", pathspec);
      return false;
    }
    gitObjects.stageFiles(List.of(lock.path()), true);
    // Any other change that the command made, such as reformatting a manifest, is undone.
    List<String> others =
        git.run(
                "diff-files",
                "-z",
                "--name-only",
                "--diff-filter=MD",
                "-0",
                Submodules.IGNORE_EDITS)
            .fields();
    others =
        others.stream()
            .filter(path -> !gitObjects.stagedEntry(path).mode().equals("unmerged"))
            .toList();
    GitWorkingTreeFiles.restoreFromIndex(git, others);
    return true;
  }
}
