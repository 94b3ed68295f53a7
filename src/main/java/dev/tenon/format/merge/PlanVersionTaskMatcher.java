package dev.tenon.format.merge;

import dev.tenon.format.nativeplan.TaskTextPosition;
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
final class PlanVersionTaskMatcher {
  private final List<TaskTextPosition> these;
  private final List<TaskTextPosition> those;
  private final int[] partners;
  private final BitSet taken = new BitSet();

  private PlanVersionTaskMatcher(List<TaskTextPosition> these, List<TaskTextPosition> those) {
    this.these = these;
    this.those = those;
    this.partners = new int[these.size()];
    Arrays.fill(partners, -1);
  }

  /** Returns the index in the base of each task of one side, or -1 for a new task. */
  static int[] matchWithBase(List<TaskTextPosition> side, List<TaskTextPosition> base) {
    var taskMatcher = new PlanVersionTaskMatcher(side, base);
    taskMatcher.matchBy(PlanVersionTaskMatcher::label, PlanVersionTaskMatcher::label);
    taskMatcher.matchBy(PlanVersionTaskMatcher::formerLabels, PlanVersionTaskMatcher::label);
    taskMatcher.matchBy(PlanVersionTaskMatcher::title, PlanVersionTaskMatcher::title);
    taskMatcher.matchBy(PlanVersionTaskMatcher::id, PlanVersionTaskMatcher::id);
    taskMatcher.matchBy(
        source -> source.task().all(TaskField.WAS).stream(), PlanVersionTaskMatcher::id);
    return taskMatcher.partners;
  }

  /**
   * Matches the tasks that both sides have added. Returns the index in {@code those} of each task
   * in {@code these}, or -1 if it has no match.
   */
  static int[] matchAdded(List<TaskTextPosition> these, List<TaskTextPosition> those) {
    var taskMatcher = new PlanVersionTaskMatcher(these, those);
    taskMatcher.matchBy(PlanVersionTaskMatcher::label, PlanVersionTaskMatcher::label);
    taskMatcher.matchBy(PlanVersionTaskMatcher::allLabels, PlanVersionTaskMatcher::allLabels);
    taskMatcher.matchBy(
        source -> id(source).filter(id -> !TaskIdChange.isPossible(source)),
        PlanVersionTaskMatcher::id);
    return taskMatcher.partners;
  }

  private void matchBy(
      Function<TaskTextPosition, Stream<String>> ofThis,
      Function<TaskTextPosition, Stream<String>> ofThat) {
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

  private static Stream<String> id(TaskTextPosition source) {
    return Stream.of(source.task().id());
  }

  private static Stream<String> title(TaskTextPosition source) {
    return Stream.of(source.task().title());
  }

  private static Stream<String> label(TaskTextPosition source) {
    return Stream.of(source.task().label());
  }

  private static Stream<String> formerLabels(TaskTextPosition source) {
    Task task = source.task();
    return task.all(TaskField.WAS).stream().map(id -> id + " " + task.title());
  }

  private static Stream<String> allLabels(TaskTextPosition source) {
    return Stream.concat(label(source), formerLabels(source));
  }
}
