package dev.tenon.planning.status;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.team.ClaimStore;
import dev.tenon.run.team.GitIdentity;
import dev.tenon.run.team.TaskClaims;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The tasks that can start now, best first. */
public record NextTasksReport(PlanFile file, Plan plan, List<Task> ready, int limit, boolean mine)
    implements Report {
  public static NextTasksReport of(PlanFile file, int limit) {
    Plan plan = ClaimStore.standing(file).plan();
    return new NextTasksReport(file, plan, new TaskGraph(plan).ready(), limit, false);
  }

  /** Only those that the user owns. */
  public NextTasksReport onlyMine() {
    GitIdentity user = GitIdentity.of(file.project()).required();
    TaskClaims claims = ClaimStore.known(file, plan);
    return new NextTasksReport(
        file,
        plan,
        ready.stream().filter(task -> claims.belongsTo(user, task)).toList(),
        limit,
        true);
  }

  private List<Task> shown() {
    return ready.subList(0, Math.min(limit, ready.size()));
  }

  @Override
  public Json json() {
    var tasks = new ArrayList<Json>();
    for (Task task : shown()) {
      tasks.add(TaskJson.of(task));
    }
    return new Json()
        .put("plan", file.name())
        .put("tasks", tasks)
        .put("ready", ready.size())
        .put("warnings", StatusReport.warnings(file, plan));
  }

  @Override
  public void describe(ReportPage page) {
    for (Task task : shown()) {
      String remark =
          Stream.of(
                  task.get(TaskField.PRIORITY),
                  task.get(TaskField.ESTIMATE),
                  Optional.of("failed before").filter(unused -> task.status() == TaskStatus.FAILED))
              .flatMap(Optional::stream)
              .collect(joining(", "));
      page.add(Tone.STRONG, task.id())
          .add(" " + Strings.head(task.title(), StatusReport.LONGEST_TITLE))
          .add(Tone.FAINT, mine ? "" : StatusReport.owner(task))
          .line(Tone.FAINT, remark.isEmpty() ? "" : "  (" + remark + ")");
    }
    if (ready.size() > limit) {
      page.line(Tone.FAINT, "and " + (ready.size() - limit) + " more");
    } else if (ready.isEmpty()) {
      page.line(
          plan.tasks().isEmpty()
              ? "The plan has no tasks."
              : plan.isFinished()
                  ? "No task is open."
                  : mine
                      ? "No task of yours can start now. `tenon next` lists all, and `tenon task claim ID` takes one."
                      : "No task can start now. `tenon status` shows what is running or waiting.");
    }
    StatusReport.warnings(file, plan).forEach(warning -> page.line(Tone.WARNING, warning));
  }
}
