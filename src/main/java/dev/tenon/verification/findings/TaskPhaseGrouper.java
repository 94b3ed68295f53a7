package dev.tenon.verification.findings;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Groups a plan's tasks into phases that are reviewed together. */
final class TaskPhaseGrouper {
  private TaskPhaseGrouper() {}

  /**
   * Returns the tasks in the same phase as this task. Tasks without a {@code phase} field are
   * grouped up to the next {@code checkpoint}, or up to the end of the plan. Repair tasks form a
   * phase of their own.
   */
  static List<Task> tasksInSamePhase(Task task, Plan plan) {
    var names = new HashMap<String, String>();
    int checkpoints = 0;
    for (Task each : plan.tasks()) {
      names.put(
          each.id(),
          each.get(TaskField.PHASE)
              .map(phase -> "phase " + phase)
              .orElse(each.isRepair() ? "fixes" : "checkpoint " + checkpoints));
      checkpoints += each.get(TaskField.CHECKPOINT).isPresent() ? 1 : 0;
    }
    return plan.tasks().stream()
        .filter(each -> Objects.equals(names.get(each.id()), names.get(task.id())))
        .toList();
  }
}
