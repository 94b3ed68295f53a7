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
import dev.tenon.project.config.Config;
import dev.tenon.run.context.CheckExecutorFactory;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.PlanPathMatcher;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.WorkFailedException;
import java.util.HashMap;
import java.util.Optional;

/** Undoes a landed task with one new commit, which reverts its code and unticks it. */
public record TaskReverter(
    PlanBranch planBranch,
    Config config,
    WorktreeProvider worktrees,
    CheckExecutorFactory executors) {

  /** Undoes the task, and returns the new commit. The caller must hold the {@link RunLock}. */
  public String revert(Task task, FlowSession session) {

    LandingBranchUpdater.requireReady(planBranch.repository(), planBranch.ref());
    planBranch.repository().requireIdentity();
    String landed =
        new TaskLandingHistory(planBranch.repository(), planBranch.planId())
            .lastMark(task)
            .filter(TaskLandingHistory.Mark::landed)
            .map(TaskLandingHistory.Mark::commit)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NOT_LANDED,
                        "no commit on this branch lands " + task.id(),
                        "to untick the task without changing the code, use `tenon task reopen "
                            + task.id()
                            + "`"));
    String reverse = createReverseCommit(task, landed);
    while (true) {
      try (var candidate =
          new CandidateCommitBuilder(planBranch, worktrees, executors.withNewLog("undo"))) {
        candidate
            .merge(reverse)
            .or(() -> commit(task, candidate, session))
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

  private Optional<AttemptFailure> commit(
      Task task, CandidateCommitBuilder candidate, FlowSession session) {
    candidate.editPlan(files -> planBranch.file().setStatus(files, task.id(), TaskStatus.TODO));
    Optional<AttemptFailure> failed = Optional.empty();
    if (candidate.hasHooks()) {
      CommandApprovalPrompt.require(
          session, planBranch.project(), CommandApprovalPrompt.setupItems(config));
      failed = candidate.prepare();
    }
    return failed.or(
        () -> candidate.commit(new CommitMessageBuilder(planBranch, config).forUndo(task)));
  }

  /**
   * Creates a commit that reverts only the code. Reverting the tick too would conflict with the
   * ticks on neighbouring lines.
   */
  private String createReverseCommit(Task task, String landed) {
    GitObjects gitObjects = planBranch.repository().gitObjects();
    String body = planBranch.repository().message(landed);
    if (body.split(CommitTrailer.TASK.line(""), -1).length > 2) {
      throw new InputException(
          ErrorCode.SQUASHED,
          task.id()
              + " shares commit "
              + CommitIdAbbreviator.forCommand(landed)
              + " with other tasks",
          "revert its part of the commit by hand, then run `tenon task reopen " + task.id() + "`");
    }
    var before = new HashMap<String, GitTreeEntry>();
    gitObjects
        .changes(
            planBranch.repository().resolveCommit(landed + "^").orElseGet(gitObjects::emptyTree),
            landed)
        .forEach(change -> before.put(change.path(), change.before()));
    before.keySet().removeIf(PlanPathMatcher.of(planBranch.file()));
    try (PreparedWorktree scratch = worktrees.scratch(landed)) {
      new GitObjects(scratch.git()).stage(before);
      return gitObjects.commitAsTenon(
          scratch.git().run("write-tree").text(), landed, "Reverse of " + task.id());
    }
  }
}
