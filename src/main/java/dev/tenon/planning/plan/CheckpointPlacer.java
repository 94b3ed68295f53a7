package dev.tenon.planning.plan;

import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Marks every third to fifth task as a checkpoint, preferably at the end of a phase. A plan with
 * fewer than five tasks gets no checkpoints.
 */
public final class CheckpointPlacer {
  private static final int MIN_GROUP_SIZE = 3;
  private static final int MAX_GROUP_SIZE = 5;

  private CheckpointPlacer() {}

  /**
   * Returns the tasks with checkpoints set. Closed tasks, and all tasks up to the last closed
   * checkpoint, are not changed.
   */
  public static List<Task> withCheckpoints(List<Task> tasks) {
    List<Task> counted =
        tasks.stream().filter(task -> task.status() != TaskStatus.CANCELLED).toList();
    if (counted.size() < MAX_GROUP_SIZE) {
      return tasks;
    }
    int from =
        IntStream.range(0, counted.size())
                .filter(
                    at ->
                        counted.get(at).status().isClosed()
                            && counted.get(at).get(TaskField.CHECKPOINT).isPresent())
                .max()
                .orElse(-1)
            + 1;
    List<Task> rest = counted.subList(from, counted.size());
    var names = new HashMap<String, List<String>>();
    rest.forEach(task -> names.put(task.id(), List.of()));
    int[] sizes = sizes(rest);
    for (int at = 0; at < rest.size(); at += sizes[at]) {
      List<Task> group = rest.subList(at, at + sizes[at]);
      names.put(
          group.get(group.size() - 1).id(), List.of(name(group, endsPhase(rest, at + sizes[at]))));
    }
    return tasks.stream()
        .map(
            task ->
                task.status().isClosed() || !names.containsKey(task.id())
                    ? task
                    : task.with(TaskField.CHECKPOINT, names.getOrDefault(task.id(), List.of())))
        .toList();
  }

  /** Returns, for each position, the best size for a group of tasks that starts there. */
  private static int[] sizes(List<Task> tasks) {
    int[] sizes = new int[tasks.size()];
    long[] cost = new long[tasks.size() + 1];
    for (int at = tasks.size() - 1; at >= 0; at--) {
      cost[at] = Long.MAX_VALUE;
      for (int size = 1; size <= MAX_GROUP_SIZE && at + size <= tasks.size(); size++) {
        long total =
            cost[at + size]
                + (size < MIN_GROUP_SIZE ? 1000 : 0)
                + (endsPhase(tasks, at + size) ? -1 : 2);
        if (total <= cost[at]) {
          cost[at] = total;
          sizes[at] = size;
        }
      }
    }
    return sizes;
  }

  private static boolean endsPhase(List<Task> tasks, int end) {
    return end == tasks.size()
        || !tasks.get(end).get(TaskField.PHASE).equals(tasks.get(end - 1).get(TaskField.PHASE));
  }

  private static String name(List<Task> group, boolean endsPhase) {
    Task last = group.get(group.size() - 1);
    return last.get(TaskField.PHASE).filter(phase -> endsPhase).orElse(last.title());
  }
}
