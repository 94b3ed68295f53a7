package dev.tenon.planning.task;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.merge.RenumberedTaskCommitFinder;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.landing.TaskReverter;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;

/** Reverts a landed task and unticks it. */
public final class TaskUndoWorkflow extends SingleTaskWorkflow {
  public TaskUndoWorkflow() {
    super("undo");
  }

  @Override
  public Report run(SingleTaskArguments request, WorkflowContext context) {
    PlanFile file = context.plan(request.plan());
    RecursionGuard.rejectPlanEdits(file.project());
    Plan plan = file.read();
    Task task = file.task(plan, request.id());
    requireOwnCommit(file, plan, task);
    String commit = context.interruption().guard(() -> revert(file, plan, task, context));
    List<String> dependants =
        new TaskGraph(plan)
            .transitiveDependants(List.of(task.id()), any -> true).stream()
                .filter(each -> each.status() == TaskStatus.DONE)
                .map(Task::id)
                .toList();
    List<String> notes =
        dependants.isEmpty()
            ? List.of()
            : List.of(
                "Warning: these finished tasks need it, and may no longer work: "
                    + Strings.list(dependants)
                    + ". `tenon check --fix` reruns their checks.");
    return TaskCommandReport.of(
            file,
            task.id(),
            task.id()
                + " is undone by commit "
                + CommitIdAbbreviator.forDisplay(commit)
                + ", and is open again.",
            notes)
        .withOutcome(true, new Json().put("commit", commit).put("dependants", dependants));
  }

  private static String revert(PlanFile file, Plan plan, Task task, WorkflowContext context) {
    var services =
        WorktreeExecutionServices.forPlan(file, plan, RunOptions.DEFAULT, context.interruption());
    var reverter =
        new TaskReverter(
            new PlanBranch(file, plan),
            services.config(),
            services.worktrees(),
            services.executors());
    try (ProcessLock unused = services.lock(file)) {
      return reverter.revert(task, context.session());
    }
  }

  /**
   * Refuses the undo if the newest commit that names one of the task's ids belongs to another task,
   * which can happen after a renumbering.
   */
  private static void requireOwnCommit(PlanFile file, Plan plan, Task task) {
    var history = new TaskLandingHistory(file.project().repository(), file.id(plan));
    Optional<TaskLandingHistory.Mark> own =
        RenumberedTaskCommitFinder.markOf(file, plan, task, history);
    if (!own.equals(history.lastMark(task))) {
      throw new InputException(
          ErrorCode.SHARED_ID,
          task.id() + " once shared an id with another task, so the wrong commit could be undone",
          own.filter(TaskLandingHistory.Mark::landed)
              .map(mark -> "run `git revert " + CommitIdAbbreviator.forCommand(mark.commit()) + "`")
              .orElse(
                  "to untick it and leave the code, use `tenon task reopen " + task.id() + "`"));
    }
  }
}
