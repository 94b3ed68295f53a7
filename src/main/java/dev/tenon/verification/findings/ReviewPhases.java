package dev.tenon.verification.findings;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;

/** Which tasks are reviewed together. */
final class ReviewPhases {
  private ReviewPhases() {}

  /**
   * The tasks of the same {@code phase}; else those up to the same {@code checkpoint}, or to the
   * plan's end. Fixes come after all of that, and are a phase of their own.
   */
  static List<Task> around(Task task, Plan plan) {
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
