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
import dev.tenon.run.context.RunContext;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.run.work.AttemptResultCollector;
import java.util.List;
import java.util.Optional;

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
  static boolean areAllThatRuns(RunContext runContext, RunOptions options, Plan plan) {
    return landWithTheirCode(runContext.file)
        && !options.only().isEmpty()
        && options.only().stream()
            .allMatch(
                id ->
                    plan.task(id)
                        .filter(task -> task.isRepair() && task.needs().isEmpty())
                        .isPresent());
  }

  /**
   * Cancels a repair whose checks and scenarios all pass before any work, and returns its ended
   * attempt. An attempt on this machine must have been prepared.
   */
  static Optional<Attempt> cancelIfNeedless(
      ActiveRun run, Task task, Attempt attempt, CheckExecutor checks) {
    if (!task.isRepair()
        || !task.isChecked()
        || !checksPass(run.runContext(), task, attempt, checks)
        || !scenariosPass(run, task, attempt, checks)) {
      return Optional.empty();
    }
    PlanFile file = run.runContext().file;
    var unused =
        file.edit(
            files -> {
              file.format().setStatus(files, task.id(), TaskStatus.CANCELLED);
              file.format().setField(files, task.id(), TaskField.REASON, List.of(NEEDLESS));
            });
    run.listener().note(task.id() + " is cancelled without an agent, because " + NEEDLESS + ".");
    AttemptFailure needless = AttemptFailure.interrupted(NEEDLESS);
    return Optional.of(
        run.runContext().remote == null
            ? new AttemptResultCollector(run.runContext(), attempt).abandon(needless)
            : run.runContext().attempts.save(attempt.ended(needless)));
  }

  private static boolean checksPass(
      RunContext runContext, Task task, Attempt attempt, CheckExecutor checks) {
    if (runContext.remote == null) {
      return attempt.baseline().passing().containsAll(task.checks());
    }
    // A worker starts its agent straight after it has tried the checks, so they get a job of their
    // own.
    try (Testbed testbed =
        Testbed.of(
            runContext,
            attempt.start().base(),
            Testbed.Step.of(task, task.checks(), true),
            checks,
            Testbed.Mode.USUAL)) {
      return task.checks().stream().allMatch(check -> testbed.prove("check", check).isEmpty());
    }
  }

  /** A served app may leave files behind, so it is not started in the agent's worktree. */
  private static boolean scenariosPass(
      ActiveRun run, Task task, Attempt attempt, CheckExecutor checks) {
    if (task.get(TaskField.SCENARIO).isEmpty()) {
      return true;
    }
    try (PreparedWorktree scratch =
        PreparedWorktree.scratch(run.runContext(), attempt.start().base())) {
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
