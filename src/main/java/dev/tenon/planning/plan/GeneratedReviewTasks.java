package dev.tenon.planning.plan;

import dev.tenon.format.IdNumbering;
import dev.tenon.model.PhaseReviews;
import dev.tenon.model.PlanningDepth;
import dev.tenon.model.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The reviews and checkpoints that a plan gets from Tenon, and not from its model. */
public final class GeneratedReviewTasks {
  private GeneratedReviewTasks() {}

  /** A new review gets an id that is neither the tasks' nor {@code used}. */
  public static List<Task> added(List<Task> tasks, PlanningDepth depth, Collection<String> used) {
    var taken = new ArrayList<>(used);
    tasks.forEach(task -> taken.add(task.id()));
    return CheckpointPlacer.placed(
        depth != PlanningDepth.HARD
            ? tasks
            : PhaseReviews.added(
                tasks,
                () -> {
                  taken.add(IdNumbering.next("RV", 1, taken));
                  return taken.get(taken.size() - 1);
                }));
  }
}
