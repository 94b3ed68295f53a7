package dev.tenon.run.context;

import dev.tenon.check.TenonFileFilter;
import dev.tenon.check.TrackedFiles;
import dev.tenon.git.FileChange;
import dev.tenon.git.TreeEntry;
import dev.tenon.model.PathSet;
import dev.tenon.model.TestFiles;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.process.ShellJob;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Keeps one worktree's checks and gates on the commit that they are meant to test. A command that
 * rewrites a tracked file, as a formatter or a package manager may, has not passed on that commit,
 * and the file is put back before the next command runs.
 */
public final class RewriteGuard {
  private final WorktreeContext worktrees;
  private final Supplier<TrackedFiles> trackedFiles;
  private BiConsumer<String, List<FileChange>> listener = (command, changes) -> {};
  private boolean allowsSettling;
  private boolean hasLeftCommit;
  private boolean mayDiffer;

  RewriteGuard(WorktreeContext worktrees, Supplier<TrackedFiles> trackedFiles) {
    this.worktrees = worktrees;
    this.trackedFiles = trackedFiles;
    this.mayDiffer =
        worktrees.config().worktree().setup() != null
            || !worktrees.config().worktree().copy().isEmpty();
  }

  /** For a worktree in which other programs run too. What they change is no command's doing. */
  public void expectOtherChanges() {
    mayDiffer = true;
  }

  /**
   * The listener hears what a command has rewritten before that counts as failure. It may throw.
   */
  public void onRewrite(BiConsumer<String, List<FileChange>> newListener) {
    listener = newListener;
  }

  /**
   * For a look at the branch, on which nothing lands. A rewrite then stays and passes if a second
   * run changes nothing more, because a landing would take it into its commit.
   */
  public void allowSettling() {
    allowsSettling = true;
  }

  /** Whether a rewrite has stayed, so that results here say nothing about the commit. */
  public boolean hasLeftCommit() {
    return hasLeftCommit;
  }

  /** How the tracked files differ from the commit now. */
  public List<FileChange> presentChanges() {
    return withoutRecords(trackedFiles.get().changes());
  }

  /**
   * Whether a rewrite may be added to the commit of an attempt that changed these files. A command
   * runs the attempt's code, so it may not change unseen what the attempt may not.
   */
  public boolean mayLand(FileChange change, List<String> ofAttempt) {
    String path = worktrees.project().fromGit(change.path());
    return change.before().isFile()
        && change.after().isFile()
        && !new PathSet(worktrees.config().protect()).contains(path)
        && !worktrees.planPaths().reserved().test(change.path())
        && (!TestFiles.has(path) || ofAttempt.contains(change.path()))
        && secrets(change.path(), change.before())
            .containsAll(secrets(change.path(), change.after()));
  }

  private Set<String> secrets(String path, TreeEntry file) {
    EnvironmentSecrets secrets = worktrees.project().environment().secrets();
    return secrets.foundIn(worktrees.repository().readContent(path, file, secrets::extract));
  }

  ShellJob.Result run(String command, Supplier<ShellJob.Result> run) {
    return run(command, run, allowsSettling);
  }

  private ShellJob.Result run(String command, Supplier<ShellJob.Result> run, boolean maySettle) {
    TrackedFiles files =
        mayDiffer || hasLeftCommit ? trackedFiles.get().fromNow() : trackedFiles.get();
    ShellJob.Result result = run.get();
    List<FileChange> all = files.changes();
    List<FileChange> code = withoutRecords(all);
    if (code.isEmpty() || !result.ok()) {
      files.restore(all);
      return result;
    }
    if (maySettle && code.stream().allMatch(change -> mayLand(change, List.of()))) {
      hasLeftCommit = true;
      return run(command, run, false);
    }
    files.restore(all);
    listener.accept(command, code);
    return TrackedFiles.failed(
        result, code.stream().map(change -> worktrees.project().fromGit(change.path())).toList());
  }

  // A formatter may reach the plan. That is no code, so it is enough to put it back.
  private List<FileChange> withoutRecords(List<FileChange> changes) {
    if (changes.isEmpty()) {
      return changes;
    }
    var records = new TenonFileFilter(worktrees.planPaths());
    return changes.stream().filter(change -> !records.test(change.path())).toList();
  }
}
