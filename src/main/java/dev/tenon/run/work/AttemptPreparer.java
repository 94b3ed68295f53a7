package dev.tenon.run.work;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.environment.WorktreeEnvVariables;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.config.Config;
import dev.tenon.run.checkrunner.CachingCommitCheckRunner;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeExecutionServices;
import dev.tenon.run.tests.PassesWithoutCodeCheck;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Prepares an attempt's worktree, and runs the task's checks once before any work is done. */
public record AttemptPreparer(
    WorktreeExecutionServices worktrees, AttemptStore attempts, Task task, CheckExecutor checks) {
  /**
   * Returns the attempt with its baseline. It ends the attempt instead if a check that must fail
   * before the work already passes.
   *
   * @param extra additional untracked files to copy from the checkout
   */
  public Attempt prepare(Attempt attempt, List<String> extra) {
    Attempt prepared = attempts.save(attempt.with(baseline(attempt, extra)));
    return reasonWorkIsPointless(prepared.baseline().passing())
        .map(
            why ->
                new AttemptResultCollector(worktrees, attempts, prepared)
                    .abandon(AttemptFailure.hopeless(why, "")))
        .orElse(prepared);
  }

  private Attempt.Baseline baseline(Attempt attempt, List<String> extra) {
    PreparedWorktree workspace = PreparedWorktree.of(worktrees, attempt);
    var snapshot = new WorktreeSnapshotter(worktrees, attempts, attempt);
    workspace.checkOut(attempt.start().base());
    RecursionGuard.mark(workspace.worktree());
    snapshot.keepInitialIndex(workspace.worktree());
    if (worktrees.config().worktree().setup() != null || !task.checks().isEmpty()) {
      checks.logHeading("Before the work");
    }
    var copied = new ArrayList<>(workspace.copyUntrackedFiles(true));
    workspace
        .setUp(checks)
        .ifPresent(
            failed -> {
              throw PreparedWorktree.setUpFailedError(failed);
            });
    workspace.copy(extra);
    requireOwnEnvironment(workspace.environment());
    copied.addAll(extra);
    String tree =
        worktrees.config().worktree().setup() == null
            ? attempt.start().base()
            : snapshot.writeTree(copied);
    new WorkCarryOver(worktrees, attempts, checks).apply(attempt, workspace);
    // A checkpoint's checks are meant to pass already.
    List<String> tried =
        (worktrees.config().checks().weak() == Config.WeakCheckPolicy.OFF && !task.isRepair())
                || task.isCheckpoint()
                || PassesWithoutCodeCheck.isLikelyToAddTests(task)
            ? task.all(TaskField.REPRODUCE)
            : task.checks();
    return new Attempt.Baseline(tree, copied, findPassingChecks(tried, attempt.start().base()));
  }

  // If these commands would test the wrong code, no work can fix that, so no agent is started.
  private void requireOwnEnvironment(WorktreeEnvVariables environment) {
    var commands = new ArrayList<>(task.checks());
    commands.addAll(worktrees.config().gates());
    commands.forEach(command -> environment.requireIsolated(command, worktrees.config()));
    environment.requirePrograms(commands);
  }

  // The checks run in a separate worktree, since an earlier agent's build
  // output could affect them.
  private List<String> findPassingChecks(List<String> tried, String base) {
    try (CommitCheckRunner checkRunner =
        CachingCommitCheckRunner.open(worktrees, base, checks, CommitCheckRunner.Mode.USUAL)) {
      return tried.stream()
          .filter(check -> checkRunner.runAndGetFailure("check", check).isEmpty())
          .toList();
    }
  }

  private Optional<String> reasonWorkIsPointless(List<String> passing) {
    return task.get(TaskField.REPRODUCE)
        .filter(passing::contains)
        .map(
            command ->
                Strings.codeSpan(Strings.oneLine(command))
                    + " passes before any work, so it does not reproduce the bug")
        .or(
            () ->
                passing.stream()
                    .filter(
                        check ->
                            worktrees.config().checks().weak() == Config.WeakCheckPolicy.FAIL
                                && !task.isRepair())
                    .findFirst()
                    .map(
                        check ->
                            "check "
                                + Strings.codeSpan(check)
                                + " passes before any work, so it proves nothing"));
  }
}
