package dev.tenon.run.landing;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.CommitTrailer;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.context.WorktreeExecutionServices;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.WorkFailedException;
import java.util.HashMap;
import java.util.Optional;

/** Undoes a landed task with one new commit, which reverts its code and unticks it. */
public final class TaskReverter {
  private TaskReverter() {}

  /** Undoes the task, and returns the new commit. */
  public static String revert(
      PlanBranch planBranch, WorktreeExecutionServices worktrees, Task task, FlowSession session) {
    try (ProcessLock unused = RunLock.acquire(worktrees, planBranch.file())) {
      LandingBranchUpdater.requireReady(worktrees.repository(), planBranch.ref());
      worktrees.repository().requireIdentity();
      String landed =
          new TaskLandingHistory(worktrees.repository(), planBranch.planId())
              .lastMark(task)
              .filter(TaskLandingHistory.Mark::landed)
              .map(TaskLandingHistory.Mark::commit)
              .orElseThrow(
                  () ->
                      new InputException(
                          ErrorCode.NOT_LANDED,
                          "no commit on this branch lands " + task.id(),
                          "to untick it and leave the code, use `tenon task reopen "
                              + task.id()
                              + "`"));
      String reverse = createReverseCommit(worktrees, task, landed);
      while (true) {
        try (var candidate =
            new CandidateCommitBuilder(
                planBranch, worktrees, CheckExecutor.ofRun(worktrees, "undo"))) {
          candidate
              .merge(reverse)
              .or(() -> commit(planBranch, worktrees, task, candidate, session))
              .ifPresent(
                  failed -> {
                    throw new WorkFailedException(
                        ErrorCode.UNDO_FAILED,
                        (task.id() + " was not undone: " + failed.reason() + "\n" + failed.output())
                            .strip(),
                        "undo the later tasks first, or run `git revert "
                            + CommitIdAbbreviator.forCommand(landed)
                            + "` and finish by hand");
                  });
          planBranch.attempts().dismiss(task.id());
          if (candidate.publish(
              new LandingBranchUpdater.Tick(
                  task.id(), TaskStatus.TODO, planBranch.attempts().planRecords(), 0))) {
            return candidate.commit();
          }
        }
      }
    }
  }

  private static Optional<AttemptFailure> commit(
      PlanBranch planBranch,
      WorktreeExecutionServices worktrees,
      Task task,
      CandidateCommitBuilder candidate,
      FlowSession session) {
    candidate.editPlan(files -> planBranch.file().setStatus(files, task.id(), TaskStatus.TODO));
    if (!candidate.hasHooks()) {
      return candidate.commit(
          new CommitMessageBuilder(planBranch, worktrees.config()).forUndo(task));
    }
    CommandApprovalPrompt.require(session, worktrees.project(), worktrees.setupCommands());
    return candidate
        .prepare()
        .or(
            () ->
                candidate.commit(
                    new CommitMessageBuilder(planBranch, worktrees.config()).forUndo(task)));
  }

  /**
   * Creates a commit that reverts only the code. Reverting the tick too would conflict with the
   * ticks on neighbouring lines.
   */
  private static String createReverseCommit(
      WorktreeExecutionServices worktrees, Task task, String landed) {
    GitObjects gitObjects = worktrees.repository().gitObjects();
    String body =
        worktrees
            .repository()
            .git()
            .run("log", "-1", "--no-show-signature", "--format=%B", landed)
            .text();
    if (body.split(CommitTrailer.TASK.line(""), -1).length > 2) {
      throw new InputException(
          ErrorCode.SQUASHED,
          task.id()
              + " shares commit "
              + CommitIdAbbreviator.forCommand(landed)
              + " with other tasks",
          "revert its part by hand, then `tenon task reopen " + task.id() + "`");
    }
    var before = new HashMap<String, GitTreeEntry>();
    gitObjects
        .changes(
            worktrees.repository().resolveCommit(landed + "^").orElseGet(gitObjects::emptyTree),
            landed)
        .forEach(change -> before.put(change.path(), change.before()));
    before.keySet().removeIf(worktrees.planPaths());
    try (PreparedWorktree scratch = PreparedWorktree.scratch(worktrees, landed)) {
      new GitObjects(scratch.git()).stage(before);
      return gitObjects.commitAsTenon(
          scratch.git().run("write-tree").text(), landed, "Reverse of " + task.id());
    }
  }
}
