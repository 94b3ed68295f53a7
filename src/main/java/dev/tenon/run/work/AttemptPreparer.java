package dev.tenon.run.work;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.check.environment.WorktreeEnvVariables;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.checkrunner.CommitCheckRunner;
import dev.tenon.run.checkrunner.LocalCheckRunnerFactory;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.WorktreeProvider;
import dev.tenon.run.tests.PassesWithoutCodeCheck;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Prepares an attempt's worktree, and runs the task's checks once before any work is done. */
public record AttemptPreparer(
    Project project,
    Config config,
    WorktreeProvider worktrees,
    LocalCheckRunnerFactory checkRunners,
    AttemptStore attempts) {
  /**
   * Prepares the worktree, and returns its state before the work.
   *
   * @param extra additional untracked files to copy from the checkout
   */
  Attempt.Baseline prepare(Task task, Attempt attempt, CheckExecutor checks, List<String> extra) {
    PreparedWorktree workspace = worktrees.forAttempt(attempt);
    var snapshot = new WorktreeSnapshotter(project, attempts, attempt);
    workspace.checkOut(attempt.start().base());
    RecursionGuard.mark(workspace.worktree());
    snapshot.keepInitialIndex(workspace.worktree());
    // A checkpoint's checks are meant to pass already.
    List<String> tried =
        (config.checks().weak() == Config.WeakCheckPolicy.OFF && !task.isRepair())
                || task.isCheckpoint()
                || PassesWithoutCodeCheck.isLikelyToAddTests(task)
            ? task.all(TaskField.REPRODUCE)
            : task.checks();
    if (config.worktree().setup() != null || !tried.isEmpty()) {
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
    requireOwnEnvironment(task, workspace.environment());
    copied.addAll(extra);
    String tree =
        config.worktree().setup() == null ? attempt.start().base() : snapshot.writeTree(copied);
    new WorkCarryOver(project, worktrees, attempts, checks).apply(attempt, workspace);
    return new Attempt.Baseline(
        tree, copied, findPassingChecks(tried, attempt.start().base(), checks));
  }

  // If these commands would test the wrong code, no work can fix that, so no agent is started.
  private void requireOwnEnvironment(Task task, WorktreeEnvVariables environment) {
    var commands = new ArrayList<>(task.checks());
    commands.addAll(config.gates());
    commands.forEach(command -> environment.requireIsolated(command, config));
    environment.requirePrograms(commands);
  }

  // The checks run in a separate worktree, since an earlier agent's build
  // output could affect them.
  private List<String> findPassingChecks(List<String> tried, String base, CheckExecutor checks) {
    try (CommitCheckRunner checkRunner =
        checkRunners.open(base, checks, CommitCheckRunner.Mode.USUAL)) {
      return tried.stream()
          .filter(check -> checkRunner.runAndGetFailure("check", check).isEmpty())
          .toList();
    }
  }

  /** Returns the reason, if a check that must fail before the work already passes. */
  Optional<String> reasonWorkIsPointless(Task task, List<String> passing) {
    return task.get(TaskField.REPRODUCE)
        .filter(passing::contains)
        .map(
            command ->
                Strings.oneLineCodeSpan(command)
                    + " passes before any work, so it does not reproduce the bug")
        .or(
            () ->
                passing.stream()
                    .filter(
                        check ->
                            config.checks().weak() == Config.WeakCheckPolicy.FAIL
                                && !task.isRepair())
                    .findFirst()
                    .map(
                        check ->
                            "check "
                                + Strings.codeSpan(check)
                                + " passes before any work, so it proves nothing"));
  }
}
