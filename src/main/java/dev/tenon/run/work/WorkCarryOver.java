package dev.tenon.run.work;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailureCause;
import dev.tenon.check.IsolationLevel;
import dev.tenon.git.FileChange;
import dev.tenon.git.Git;
import dev.tenon.git.GitObjects;
import dev.tenon.git.Submodules;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovalStore;
import dev.tenon.run.conflict.AttemptMerger;
import dev.tenon.run.conflict.ConflictMarkers;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.system.FileOperations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides whether an attempt carries on earlier work, and brings that work onto its base. */
public record WorkCarryOver(
    WorktreeContext worktrees, AttemptStore attempts, CheckExecutor checks) {
  /**
   * The attempt with the work that it starts from. Work begun before {@code notBefore} is left out.
   */
  public Attempt of(Task task, Attempt attempt, long notBefore) {
    // A command does its whole work again on the newest commit.
    if (!task.needsAgent()) {
      return attempt;
    }
    return previous(attempt)
        .filter(previous -> previous.start().at() >= notBefore)
        .map(previous -> attempt.with(carry(previous, attempt.start().base())))
        .orElse(attempt);
  }

  private Optional<Attempt> previous(Attempt attempt) {
    // One that was cut off before its work was saved has nothing, and does not hide the one before
    // it.
    return attempts.sinceLanding(attempt.task()).stream()
        .filter(
            earlier -> earlier.number() < attempt.number() && !earlier.work().commit().isEmpty())
        .reduce((earlier, later) -> later)
        .filter(
            last ->
                last.ending().cause() != FailureCause.BREACH
                    && last.ending().cause() != FailureCause.UNKNOWN)
        .filter(
            last ->
                worktrees.repository().commit(last.work().commit()).isPresent()
                    && !failedAsBefore(last));
  }

  /** Whether carrying on has been tried, and led to the very same failure. */
  private boolean failedAsBefore(Attempt last) {
    return last.state() == Attempt.State.FAILED
        && attempts
            .continued(last)
            .filter(
                before ->
                    before.state() == Attempt.State.FAILED
                        && before.ending().reason().equals(last.ending().reason())
                        // An agent that runs out of time twice may be making progress.
                        && (last.ending().kind().isUnfinishedWork()
                            ? worktrees
                                .repository()
                                .tree(last.work().commit())
                                .equals(worktrees.repository().tree(last.carried().commit()))
                            : symptoms(before).equals(symptoms(last))))
            .isPresent();
  }

  private static List<String> symptoms(Attempt failed) {
    String output = failed.ending().output();
    return Stream.concat(
            output.lines().filter(line -> line.startsWith("FAIL ")),
            ErrorLineExtractor.lines(output).stream())
        .map(ErrorLineExtractor::gist)
        .toList();
  }

  private Attempt.Carried carry(Attempt previous, String base) {
    String work = previous.work().commit();
    var conflicts =
        new LinkedHashSet<>(
            ConflictMarkers.leftIn(worktrees.repository().gitObjects(), previous, work));
    if (previous.start().base().equals(base)) {
      return new Attempt.Carried(previous.number(), work, List.copyOf(conflicts));
    }
    try (PreparedWorktree scratch = PreparedWorktree.scratch(worktrees, base)) {
      // The landing that met the conflict has asked the user already.
      AttemptMerger.Result merged =
          new AttemptMerger(
                  worktrees.project(),
                  scratch,
                  checks,
                  item -> new ApprovalStore(worktrees.project()).missing(List.of(item)).isEmpty())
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
          worktrees
              .repository()
              .gitObjects()
              .privateCommit(
                  scratch.git().run("write-tree").text(),
                  base,
                  "The work of attempt " + previous.number() + " at " + previous.task());
      return new Attempt.Carried(previous.number(), commit, List.copyOf(conflicts));
    }
  }

  /** Writes the carried work into the attempt's prepared worktree, as edits that are not staged. */
  void apply(Attempt attempt, PreparedWorktree workspace) {
    if (!attempt.carried().exists()) {
      return;
    }
    List<FileChange> changes =
        worktrees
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
    git.run(
        changes.stream().filter(change -> change.after().exists()).map(FileChange::path).toList(),
        "checkout-index",
        "--force",
        "--index",
        "-z",
        "--stdin");
    new Submodules(worktrees.repository()).fill(workspace.worktree().folder());
    if (worktrees.config().worktree().setup() != null) {
      // The work may have added packages. If it has broken the set-up, the agent must mend that.
      var unused = workspace.failedSetUp(checks, IsolationLevel.WARM);
    }
    git.run("reset", "-q");
  }
}
