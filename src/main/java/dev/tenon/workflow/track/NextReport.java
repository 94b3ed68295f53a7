package dev.tenon.workflow.track;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.team.ClaimStore;
import dev.tenon.run.team.Claims;
import dev.tenon.run.team.Identity;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The tasks that can start now, best first. */
public record NextReport(PlanFile file, Plan plan, List<Task> ready, int limit, boolean mine)
    implements Report {
  public static NextReport of(PlanFile file, int limit) {
    Plan plan = ClaimStore.standing(file).plan();
    return new NextReport(file, plan, new Graph(plan).ready(), limit, false);
  }

  /** Only those that the user owns. */
  public NextReport onlyMine() {
    Identity user = Identity.of(file.project()).required();
    Claims claims = ClaimStore.known(file, plan);
    return new NextReport(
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
  public void describe(Page page) {
    for (Task task : shown()) {
      String remark =
          Stream.of(
                  task.get(Field.PRIORITY),
                  task.get(Field.ESTIMATE),
                  Optional.of("failed before").filter(unused -> task.status() == Status.FAILED))
              .flatMap(Optional::stream)
              .collect(joining(", "));
      page.add(Tone.STRONG, task.id())
          .add(" " + Words.head(task.title(), StatusReport.LONGEST_TITLE))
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
