package dev.tenon.planning.merge;

import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanFile;
import java.util.List;
import java.util.Optional;

/** Finds a task's commit even if, after a renumbering, two tasks have the same id in trailers. */
public final class RenumberedTaskCommitFinder {
  private RenumberedTaskCommitFinder() {}

  /**
   * Returns the task's entry in {@code history}. If another task has had the same id, that entry
   * may be wrong, so the commit is looked up in the history of the plan file instead.
   */
  public static Optional<TaskLandingHistory.Mark> markOf(
      PlanFile file, Plan plan, Task task, TaskLandingHistory history) {
    boolean shared =
        task.all(TaskField.WAS).stream().anyMatch(id -> plan.task(id).isPresent())
            || plan.tasks().stream()
                .anyMatch(other -> other.all(TaskField.WAS).contains(task.id()));
    if (!shared || !file.isNative()) {
      return history.lastMark(task);
    }
    var past = new GitTaskIdHistory(file);
    return past.landingCommits(task, List.of("HEAD"))
        .findFirst()
        .map(
            commit ->
                new TaskLandingHistory.Mark(
                    commit,
                    TaskLandingHistory.events(file.project().repository()).stream()
                        .anyMatch(event -> event.commit().equals(commit) && event.leavesLanded())));
  }
}
