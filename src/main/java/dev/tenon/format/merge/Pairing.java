package dev.tenon.format.merge;

import dev.tenon.format.own.TaskSource;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells which tasks of two versions are the same one. An id alone does not: halfway through a
 * rebase, the T7 of the next commit may be what has just become T8.
 */
final class Pairing {
  private final List<TaskSource> these;
  private final List<TaskSource> those;
  private final int[] partners;
  private final BitSet taken = new BitSet();

  private Pairing(List<TaskSource> these, List<TaskSource> those) {
    this.these = these;
    this.those = those;
    this.partners = new int[these.size()];
    Arrays.fill(partners, -1);
  }

  /** For each task of a side, its place in the base or -1. */
  static int[] withBase(List<TaskSource> side, List<TaskSource> base) {
    var pairing = new Pairing(side, base);
    pairing.by(Pairing::label, Pairing::label);
    pairing.by(Pairing::formerLabels, Pairing::label);
    pairing.by(Pairing::title, Pairing::title);
    pairing.by(Pairing::id, Pairing::id);
    pairing.by(source -> source.task().all(Field.WAS).stream(), Pairing::id);
    return pairing.partners;
  }

  /** For each task that one side has added, its place among the other side's or -1. */
  static int[] ofAdded(List<TaskSource> these, List<TaskSource> those) {
    var pairing = new Pairing(these, those);
    pairing.by(Pairing::label, Pairing::label);
    pairing.by(Pairing::allLabels, Pairing::allLabels);
    pairing.by(source -> id(source).filter(id -> !Renumbering.isPossible(source)), Pairing::id);
    return pairing.partners;
  }

  private void by(
      Function<TaskSource, Stream<String>> ofThis, Function<TaskSource, Stream<String>> ofThat) {
    var free = new HashMap<String, Deque<Integer>>();
    IntStream.range(0, those.size())
        .filter(at -> !taken.get(at))
        .forEach(
            at ->
                ofThat
                    .apply(those.get(at))
                    .forEach(
                        key -> free.computeIfAbsent(fold(key), k -> new ArrayDeque<>()).add(at)));
    for (int i = 0; i < these.size(); i++) {
      for (String key : partners[i] < 0 ? ofThis.apply(these.get(i)).toList() : List.<String>of()) {
        Deque<Integer> places = free.getOrDefault(fold(key), new ArrayDeque<>());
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

  static String fold(String id) {
    return id.toUpperCase(Locale.ROOT);
  }

  private static Stream<String> id(TaskSource source) {
    return Stream.of(source.task().id());
  }

  private static Stream<String> title(TaskSource source) {
    return Stream.of(source.task().title());
  }

  private static Stream<String> label(TaskSource source) {
    return Stream.of(source.task().label());
  }

  private static Stream<String> formerLabels(TaskSource source) {
    Task task = source.task();
    return task.all(Field.WAS).stream().map(id -> id + " " + task.title());
  }

  private static Stream<String> allLabels(TaskSource source) {
    return Stream.concat(label(source), formerLabels(source));
  }
}
