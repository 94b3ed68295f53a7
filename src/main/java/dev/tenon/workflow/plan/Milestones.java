package dev.tenon.workflow.plan;

import dev.tenon.format.Numbering;
import dev.tenon.plan.Depth;
import dev.tenon.plan.PhaseReviews;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The reviews and checkpoints that a plan gets from Tenon, and not from its model. */
public final class Milestones {
  private Milestones() {}

  /** A new review gets an id that is neither the tasks' nor {@code used}. */
  public static List<Task> added(List<Task> tasks, Depth depth, Collection<String> used) {
    var taken = new ArrayList<>(used);
    tasks.forEach(task -> taken.add(task.id()));
    return Checkpoints.placed(
        depth != Depth.HARD
            ? tasks
            : PhaseReviews.added(
                tasks,
                () -> {
                  taken.add(Numbering.next("RV", 1, taken));
                  return taken.get(taken.size() - 1);
                }));
  }
}
