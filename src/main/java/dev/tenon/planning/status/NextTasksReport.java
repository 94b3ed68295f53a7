package dev.tenon.planning.status;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.run.team.GitIdentity;
import dev.tenon.run.team.TaskClaimStore;
import dev.tenon.run.team.TaskOwnerResolver;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.ArrayList;
import java.util.List;

/** The tasks that can start now, best first. */
public record NextTasksReport(PlanFile file, Plan plan, List<Task> ready, int limit, boolean mine)
    implements Report {
  public static NextTasksReport of(PlanFile file, int limit) {
    Plan plan =
        UnreadablePlanGuard.requireRecognised(file, TaskClaimStore.progressWithOwners(file).plan());
    return new NextTasksReport(file, plan, new TaskGraph(plan).readyTasks(), limit, false);
  }

  /** Returns this report with only the tasks that belong to the user. */
  public NextTasksReport onlyMine() {
    GitIdentity user = GitIdentity.of(file.project()).requireKnown();
    TaskOwnerResolver claims = TaskClaimStore.lastFetched(file, plan);
    return new NextTasksReport(
        file,
        plan,
        ready.stream().filter(task -> claims.belongsTo(user, task)).toList(),
        limit,
        true);
  }

  public List<Task> shown() {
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
}
