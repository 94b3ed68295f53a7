package dev.tenon.workflow.task;

import dev.tenon.agent.Nesting;
import dev.tenon.git.CommitId;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.landing.History;
import dev.tenon.run.landing.Undo;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.team.Namesakes;
import java.util.List;
import java.util.Optional;

/** Reverts a landed task and unticks it. */
public final class UndoWorkflow implements TaskWorkflow {
  @Override
  public String name() {
    return "undo";
  }

  @Override
  public Report run(TaskRequest request, Workbench bench) {
    PlanFile file = bench.plan(request.plan());
    Nesting.refuseEdits(file.project());
    Plan plan = file.read();
    Task task = file.task(plan, request.id());
    requireOwnCommit(file, plan, task);
    String commit =
        bench
            .interruption()
            .guard(
                () ->
                    Undo.task(
                        new Site(file, plan, RunOptions.DEFAULT, bench.interruption()),
                        task,
                        bench.flow()));
    List<String> dependants =
        new Graph(plan)
            .behind(List.of(task.id()), any -> true).stream()
                .filter(each -> each.status() == Status.DONE)
                .map(Task::id)
                .toList();
    List<String> notes =
        dependants.isEmpty()
            ? List.of()
            : List.of(
                "Warning: these finished tasks need it, and may no longer work: "
                    + Words.list(dependants)
                    + ". `tenon check --fix` reruns their checks.");
    return TaskReport.of(
            file,
            task.id(),
            task.id() + " is undone by commit " + CommitId.brief(commit) + ", and open again.",
            notes)
        .with(true, new Json().put("commit", commit).put("dependants", dependants));
  }

  /** After a renumbering, the newest commit that names one of its ids may be another task's. */
  private static void requireOwnCommit(PlanFile file, Plan plan, Task task) {
    var history = new History(file.project().repository(), file.id(plan));
    Optional<History.Mark> own = Namesakes.markOf(file, plan, task, history);
    if (!own.equals(history.of(task))) {
      throw new InputException(
          "shared-id",
          task.id() + " once shared an id with another task, whose commit would be undone",
          own.filter(History.Mark::landed)
              .map(mark -> "run `git revert " + CommitId.typed(mark.commit()) + "`")
              .orElse(
                  "to untick it and leave the code, use `tenon task reopen " + task.id() + "`"));
    }
  }
}
