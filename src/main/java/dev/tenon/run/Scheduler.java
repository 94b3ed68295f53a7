package dev.tenon.run;

import dev.tenon.plan.Graph;
import dev.tenon.plan.PathSet;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Decides what starts next. It knows nothing of git, agents or time. */
public final class Scheduler {
  private Scheduler() {}

  /** Whether a run would hand the task out once its needs are met. */
  public static boolean isOpen(Task task) {
    return !task.status().isClosed() && task.status() != Status.BLOCKED;
  }

  /**
   * The tasks to start beside the {@code running} ones: longest remaining path first, {@code jobs}
   * at most in all, and never two whose files overlap.
   */
  public static List<Task> pick(
      Plan plan, Collection<Task> running, Predicate<Task> wanted, int jobs) {
    if (running.size() >= jobs) {
      return List.of();
    }
    Set<String> busy = running.stream().map(Task::id).collect(Collectors.toSet());
    List<PathSet> claimed =
        new ArrayList<>(running.stream().map(task -> new PathSet(task.files())).toList());
    List<Task> ready =
        plan.tasks().stream()
            .filter(
                task ->
                    isOpen(task)
                        && !busy.contains(task.id())
                        && plan.unmetNeeds(task).isEmpty()
                        && wanted.test(task))
            .sorted(new Graph(plan).longestPathFirst().thenComparingInt(Task::priority))
            .toList();
    var picked = new ArrayList<Task>();
    for (int i = 0; i < ready.size() && claimed.size() < jobs; i++) {
      var files = new PathSet(ready.get(i).files());
      if (claimed.stream().noneMatch(files::overlaps)) {
        claimed.add(files);
        picked.add(ready.get(i));
      }
    }
    return picked;
  }
}
