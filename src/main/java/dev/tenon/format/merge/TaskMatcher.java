package dev.tenon.format.merge;

import dev.tenon.format.nativeplan.TaskPosition;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Matches up the tasks of two versions of a plan. Ids alone are not enough: during a rebase, T7 in
 * the next commit may be the task that has just been renumbered to T8.
 */
final class TaskMatcher {
  private final List<TaskPosition> these;
  private final List<TaskPosition> those;
  private final int[] partners;
  private final BitSet taken = new BitSet();

  private TaskMatcher(List<TaskPosition> these, List<TaskPosition> those) {
    this.these = these;
    this.those = those;
    this.partners = new int[these.size()];
    Arrays.fill(partners, -1);
  }

  /** Returns the index in the base of each task of one side, or -1 for a new task. */
  static int[] matchWithBase(List<TaskPosition> side, List<TaskPosition> base) {
    var taskMatcher = new TaskMatcher(side, base);
    taskMatcher.matchBy(TaskMatcher::label, TaskMatcher::label);
    taskMatcher.matchBy(TaskMatcher::formerLabels, TaskMatcher::label);
    taskMatcher.matchBy(TaskMatcher::title, TaskMatcher::title);
    taskMatcher.matchBy(TaskMatcher::id, TaskMatcher::id);
    taskMatcher.matchBy(source -> source.task().all(TaskField.WAS).stream(), TaskMatcher::id);
    return taskMatcher.partners;
  }

  /**
   * Matches the tasks that both sides have added. Returns the index in {@code those} of each task
   * in {@code these}, or -1 if it has no match.
   */
  static int[] matchAdded(List<TaskPosition> these, List<TaskPosition> those) {
    var taskMatcher = new TaskMatcher(these, those);
    taskMatcher.matchBy(TaskMatcher::label, TaskMatcher::label);
    taskMatcher.matchBy(TaskMatcher::allLabels, TaskMatcher::allLabels);
    taskMatcher.matchBy(
        source -> id(source).filter(id -> !TaskRenumbering.isPossible(source)), TaskMatcher::id);
    return taskMatcher.partners;
  }

  private void matchBy(
      Function<TaskPosition, Stream<String>> ofThis,
      Function<TaskPosition, Stream<String>> ofThat) {
    var free = new HashMap<String, Deque<Integer>>();
    IntStream.range(0, those.size())
        .filter(at -> !taken.get(at))
        .forEach(
            at ->
                ofThat
                    .apply(those.get(at))
                    .forEach(
                        key ->
                            free.computeIfAbsent(Plan.normalizeId(key), k -> new ArrayDeque<>())
                                .add(at)));
    for (int i = 0; i < these.size(); i++) {
      for (String key : partners[i] < 0 ? ofThis.apply(these.get(i)).toList() : List.<String>of()) {
        Deque<Integer> places = free.getOrDefault(Plan.normalizeId(key), new ArrayDeque<>());
        while (partners[i] < 0 && !places.isEmpty()) {
          int place = places.remove();
          if (!taken.get(place)) {
            taken.set(place);
            partners[i] = place;
          }
        }
      }
    }
  }

  private static Stream<String> id(TaskPosition source) {
    return Stream.of(source.task().id());
  }

  private static Stream<String> title(TaskPosition source) {
    return Stream.of(source.task().title());
  }

  private static Stream<String> label(TaskPosition source) {
    return Stream.of(source.task().label());
  }

  private static Stream<String> formerLabels(TaskPosition source) {
    Task task = source.task();
    return task.all(TaskField.WAS).stream().map(id -> id + " " + task.title());
  }

  private static Stream<String> allLabels(TaskPosition source) {
    return Stream.concat(label(source), formerLabels(source));
  }
}
