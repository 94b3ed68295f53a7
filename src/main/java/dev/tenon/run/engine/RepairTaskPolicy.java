package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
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

/** How a run treats the tasks that a review or a verification added to the plan. */
public final class RepairTaskPolicy {
  /** The {@code reason} of a repair that was cancelled before an agent started on it. */
  public static final String NEEDLESS = "its check passes already";

  private RepairTaskPolicy() {}

  /**
   * Whether a repair's entry in this plan lands in the same commit as its code, which saves a
   * commit of the plan alone. A plan outside {@code .tenon} counts as part of the code, so it
   * cannot stay uncommitted meanwhile.
   */
  public static boolean landWithTheirCode(PlanFile file) {
    return file.isNative() && file.path().startsWith(file.project().file("features"));
  }

  /** Whether this run has only repairs to do, and so need not commit the plan first. */
  static boolean areAllThatRuns(PlanFile file, RunOptions options, Plan plan) {
    return landWithTheirCode(file)
        && !options.only().isEmpty()
        && options.only().stream()
            .allMatch(
                id ->
                    plan.task(id)
                        .filter(task -> task.isRepair() && task.needs().isEmpty())
                        .isPresent());
  }

  /**
   * Cancels a repair whose checks and scenarios all pass before any work, and returns the failure
   * with which its attempt is to end.
   */
  static Optional<AttemptFailure> cancelIfNeedless(
      ActiveRun run, Task task, Attempt attempt, CheckExecutor checks, BooleanSupplier checksPass) {
    if (!task.isRepair()
        || !task.isChecked()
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
    return Optional.of(AttemptFailure.interrupted(NEEDLESS));
  }

  /** A served app may leave files behind, so it is not started in the agent's worktree. */
  private static boolean scenariosPass(
      ActiveRun run, Task task, Attempt attempt, CheckExecutor checks) {
    if (task.get(TaskField.SCENARIO).isEmpty()) {
      return true;
    }
    try (PreparedWorktree scratch =
        PreparedWorktree.scratch(run.worktrees(), attempt.start().base())) {
      scratch.furnish(false);
      if (scratch.setUp(checks).isPresent()) {
        return false;
      }
      checks.build(scratch);
      return run.examiners().stream()
          .allMatch(preLandingCheck -> preLandingCheck.checksPass(task, scratch.directory()));
    }
  }
}
