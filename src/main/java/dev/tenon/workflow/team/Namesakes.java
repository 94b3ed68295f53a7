package dev.tenon.workflow.team;

import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.landing.History;
import java.util.List;
import java.util.Optional;

/** Finds a task's commit where a renumbering has left two tasks with one id in trailers. */
public final class Namesakes {
  private Namesakes() {}

  /** What {@code history} says of the task, unless that may be another task's commit. */
  public static Optional<History.Mark> markOf(
      PlanFile file, Plan plan, Task task, History history) {
    boolean shared =
        task.all(Field.WAS).stream().anyMatch(id -> plan.task(id).isPresent())
            || plan.tasks().stream().anyMatch(other -> other.all(Field.WAS).contains(task.id()));
    if (!shared || !file.isNative()) {
      return history.of(task);
    }
    var past = new PlanHistory(file);
    return past.landings(task, List.of("HEAD"))
        .findFirst()
        .map(
            commit ->
                new History.Mark(
                    commit,
                    History.events(file.project().repository()).stream()
                        .anyMatch(event -> event.commit().equals(commit) && event.leavesLanded())));
  }
}
