package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.LegacyFailureParser;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.PreparedWorktree;
import dev.tenon.run.context.RunOptions;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The rules for repair tasks, which are the tasks that a review or a verification adds to a plan.
 */
public final class RepairTaskPolicy {
  /**
   * The {@code reason} of a repair task that was cancelled before an agent started on it. Other
   * clones read it back from the plan, so do not reword it.
   */
  private static final String NEEDLESS = "its check passes already";

  private RepairTaskPolicy() {}

  /**
   * Whether a repair task's entry in this plan is committed together with its code, which saves a
   * separate commit of the plan. A plan outside {@code .tenon} counts as part of the code, so it
   * cannot stay uncommitted until then.
   */
  public static boolean commitsEntryWithCode(PlanFile file) {
    return file.isNative() && file.path().startsWith(file.project().file("features"));
  }

  /** Whether a run has cancelled this repair task because its checks passed before any work. */
  public static boolean wasNeedless(AttemptStore attempts, Task task) {
    if (task.status() != TaskStatus.CANCELLED) {
      return false;
    }
    // Only the plan's wording is left if an earlier version or another clone cancelled the task.
    return attempts
            .latest(task.id())
            .filter(
                last ->
                    last.ending().kind() == AttemptFailureKind.NEEDLESS_REPAIR
                        && !attempts.isDismissed(last))
            .isPresent()
        || task.get(TaskField.REASON).filter(LegacyFailureParser::isNeedlessRepair).isPresent();
  }

  /** Whether this run has only repair tasks, so that it does not need to commit the plan first. */
  static boolean runsOnlyRepairs(PlanFile file, RunOptions options, Plan plan) {
    return commitsEntryWithCode(file)
        && !options.only().isEmpty()
        && options.only().stream()
            .allMatch(
                id ->
                    plan.task(id)
                        .filter(task -> task.isRepair() && task.needs().isEmpty())
                        .isPresent());
  }

  /**
   * Cancels a repair task whose checks and scenarios all pass before any work. If it does so, it
   * returns the failure with which the attempt must end.
   */
  static Optional<AttemptFailure> cancelIfNeedless(
      RunContext run,
      Task task,
      Attempt attempt,
      CheckExecutor checks,
      BooleanSupplier checksPass) {
    if (!task.isRepair()
        || !task.hasCheckOrScenario()
        || !checksPass.getAsBoolean()
        || !scenariosPass(run, task, attempt, checks)) {
      return Optional.empty();
    }
    PlanFile file = run.file();
    var unused =
        file.edit(
            files -> {
              file.format().setStatus(files, task.id(), TaskStatus.CANCELLED);
              file.format().setField(files, task.id(), TaskField.REASON, List.of(NEEDLESS));
            });
    run.listener().note(task.id() + " is cancelled without an agent, because " + NEEDLESS + ".");
    return Optional.of(
        AttemptFailure.interrupted(NEEDLESS).withKind(AttemptFailureKind.NEEDLESS_REPAIR));
  }

  /**
   * Runs the task's scenarios in a scratch worktree. They do not run in the agent's worktree,
   * because the application that they start may leave files behind.
   */
  private static boolean scenariosPass(
      RunContext run, Task task, Attempt attempt, CheckExecutor checks) {
    if (task.get(TaskField.SCENARIO).isEmpty()) {
      return true;
    }
    try (PreparedWorktree scratch = run.worktrees().scratch(attempt.start().base())) {
      scratch.copyUntrackedFiles(false);
      if (scratch.setUp(checks).isPresent()) {
        return false;
      }
      checks.build(scratch);
      return run.preLandingChecks().stream()
          .allMatch(preLandingCheck -> preLandingCheck.checksPass(task, scratch.directory()));
    }
  }
}
