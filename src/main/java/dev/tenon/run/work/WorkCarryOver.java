package dev.tenon.run.work;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.check.CheckIsolationLevel;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitWorkingTreeFiles;
import dev.tenon.git.Submodules;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.run.conflict.AttemptMerger;
import dev.tenon.run.conflict.UnresolvedConflictFinder;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.FileOperations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides whether an attempt continues the work of an earlier attempt, and moves that work onto the
 * new attempt's base.
 */
public record WorkCarryOver(
    Project project, WorktreeProvider worktrees, AttemptStore attempts, CheckExecutor checks) {
  /**
   * Returns the attempt with the earlier work that it starts from. Work that began before {@code
   * notBefore} is not used.
   */
  public Attempt withEarlierWork(Task task, Attempt attempt, long notBefore) {
    // A task with a command is simply run again on the newest commit.
    if (!task.needsAgent()) {
      return attempt;
    }
    return previous(attempt)
        .filter(previous -> previous.start().at() >= notBefore)
        .map(previous -> attempt.with(moveOntoBase(previous, attempt.start().base())))
        .orElse(attempt);
  }

  private Optional<Attempt> previous(Attempt attempt) {
    // Attempts that were interrupted before their work was saved are skipped.
    return attempts.sinceLanding(attempt.task()).stream()
        .filter(
            earlier -> earlier.number() < attempt.number() && !earlier.work().commit().isEmpty())
        .reduce((earlier, later) -> later)
        .filter(
            last ->
                last.ending().cause() != FailedWorkUsability.BREACH
                    && last.ending().cause() != FailedWorkUsability.UNKNOWN)
        .filter(
            last ->
                project.repository().resolveCommit(last.work().commit()).isPresent()
                    && !failedAsBefore(last));
  }

  /** Whether the attempt continued earlier work and then failed in exactly the same way. */
  private boolean failedAsBefore(Attempt last) {
    return last.state() == Attempt.State.FAILED
        && attempts
            .findContinuedAttempt(last)
            .filter(
                before ->
                    before.state() == Attempt.State.FAILED
                        && before.ending().reason().equals(last.ending().reason())
                        // An agent that times out twice may still be making progress,
                        // so the files are compared.
                        && (last.ending().kind().isUnfinishedWork()
                            ? project
                                .repository()
                                .tree(last.work().commit())
                                .equals(project.repository().tree(last.carried().commit()))
                            : errorLines(before).equals(errorLines(last))))
            .isPresent();
  }

  private static List<String> errorLines(Attempt failed) {
    String output = failed.ending().output();
    return Stream.concat(
            output.lines().filter(line -> line.startsWith("FAIL ")),
            ErrorLineExtractor.extract(output).stream())
        .map(ErrorLineExtractor::normalize)
        .toList();
  }

  private Attempt.CarriedWork moveOntoBase(Attempt previous, String base) {
    String work = previous.work().commit();
    var conflicts =
        new LinkedHashSet<>(
            UnresolvedConflictFinder.findUnresolvedFiles(
                project.repository().gitObjects(), previous, work));
    if (previous.start().base().equals(base)) {
      return new Attempt.CarriedWork(previous.number(), work, List.copyOf(conflicts));
    }
    try (PreparedWorktree scratch = worktrees.scratch(base)) {
      // The user is not asked here, because the landing that had the conflict has already asked.
      AttemptMerger.Result merged =
          new AttemptMerger(
                  project,
                  scratch,
                  checks,
                  item -> new ApprovedCommandStore(project).areApproved(List.of(item)))
              .merge(work);
      conflicts.addAll(merged.conflicts());
      if (!merged.conflicts().isEmpty()) {
        scratch
            .git()
            .run(
                merged.conflicts().stream().map(path -> ":(literal)" + path).toList(),
                "add",
                "--force",
                "--pathspec-from-file=-",
                "--pathspec-file-nul");
      }
      String commit =
          project
              .repository()
              .gitObjects()
              .commitAsTenon(
                  scratch.git().run("write-tree").text(),
                  base,
                  "The work of attempt " + previous.number() + " at " + previous.task());
      return new Attempt.CarriedWork(previous.number(), commit, List.copyOf(conflicts));
    }
  }

  /** Writes the earlier work into the attempt's prepared worktree, as unstaged edits. */
  void apply(Attempt attempt, PreparedWorktree workspace) {
    if (!attempt.carried().exists()) {
      return;
    }
    List<FileChange> changes =
        project
            .repository()
            .gitObjects()
            .changes(attempt.start().base(), attempt.carried().commit());
    if (changes.isEmpty()) {
      return;
    }
    Git git = workspace.git();
    changes.stream()
        .filter(change -> !change.after().exists())
        .forEach(
            change -> FileOperations.delete(workspace.worktree().folder().resolve(change.path())));
    new GitObjects(git)
        .stage(changes.stream().collect(Collectors.toMap(FileChange::path, FileChange::after)));
    GitWorkingTreeFiles.restoreFromIndex(
        git,
        changes.stream().filter(change -> change.after().exists()).map(FileChange::path).toList());
    new Submodules(project.repository()).populate(workspace.worktree().folder());
    if (workspace.hasSetUp()) {
      // The work may have added packages. If it has broken the set-up, the agent must fix that.
      var unused = workspace.runSetUp(checks, CheckIsolationLevel.WARM);
    }
    git.run("reset", "-q");
  }
}
