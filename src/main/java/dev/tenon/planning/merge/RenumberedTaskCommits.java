package dev.tenon.planning.merge;

import dev.tenon.attempt.TaskCommitHistory;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanFile;
import java.util.List;
import java.util.Optional;

/** Finds a task's commit where a renumbering has left two tasks with one id in trailers. */
public final class RenumberedTaskCommits {
  private RenumberedTaskCommits() {}

  /** What {@code history} says of the task, unless that may be another task's commit. */
  public static Optional<TaskCommitHistory.Mark> markOf(
      PlanFile file, Plan plan, Task task, TaskCommitHistory history) {
    boolean shared =
        task.all(TaskField.WAS).stream().anyMatch(id -> plan.task(id).isPresent())
            || plan.tasks().stream()
                .anyMatch(other -> other.all(TaskField.WAS).contains(task.id()));
    if (!shared || !file.isNative()) {
      return history.of(task);
    }
    var past = new PlanHistory(file);
    return past.landings(task, List.of("HEAD"))
        .findFirst()
        .map(
            commit ->
                new TaskCommitHistory.Mark(
                    commit,
                    TaskCommitHistory.events(file.project().repository()).stream()
                        .anyMatch(event -> event.commit().equals(commit) && event.leavesLanded())));
  }
}
