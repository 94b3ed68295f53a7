package dev.tenon.planning.plan;

import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.PhaseReviewTaskAdder;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Adds the reviews and checkpoints that Tenon generates for a plan, as opposed to the tasks that
 * the model drafts.
 */
public final class ReviewAndCheckpointAdder {
  private ReviewAndCheckpointAdder() {}

  /**
   * Returns the tasks with checkpoints, and with phase reviews if the depth is hard. A new review
   * gets an id that no task has and that is not in {@code used}.
   */
  public static List<Task> addTo(List<Task> tasks, PlanningDepth depth, Collection<String> used) {
    var taken = new ArrayList<>(used);
    tasks.forEach(task -> taken.add(task.id()));
    return CheckpointPlacer.withCheckpoints(
        depth != PlanningDepth.HARD
            ? tasks
            : PhaseReviewTaskAdder.withReviews(
                tasks,
                () -> {
                  taken.add(TaskIdSequence.next("RV", 1, taken));
                  return taken.get(taken.size() - 1);
                }));
  }
}
