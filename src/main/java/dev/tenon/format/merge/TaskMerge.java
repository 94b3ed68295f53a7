package dev.tenon.format.merge;

import dev.tenon.format.own.NativeReader;
import dev.tenon.format.own.TaskSource;
import dev.tenon.plan.Field;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.util.List;
import java.util.Optional;

/** Merges one task that both sides have changed, field by field. */
final class TaskMerge {
  /** A task in one version of the plan. */
  record Place(NativeReader plan, int index) {
    Task task() {
      return plan.sources().get(index).task();
    }

    /** Its first line before the box's character, that character, and the rest. */
    private List<String> head() {
      TaskSource source = plan.sources().get(index);
      String text = plan.lines().text();
      return List.of(
          text.substring(plan.lines().start(source.firstLine()), source.box()),
          text.substring(source.box(), source.box() + 1),
          text.substring(source.box() + 1, plan.lines().start(source.firstLine() + 1)));
    }
  }

  private TaskMerge() {}

  /** Empty if the two versions cannot be blended, and a person must choose one. */
  static Optional<String> of(Optional<Place> base, Place ours, Place theirs, Markers markers) {
    Optional<Task> old = base.map(Place::task);
    if (contradicts(old, ours.task(), theirs.task())
        || contradicts(old, theirs.task(), ours.task())) {
      return Optional.empty();
    }
    var text = new StringBuilder();
    var heads =
        new Three<>(base.map(Place::head).orElse(List.of("", " ", "")), ours.head(), theirs.head());
    for (int part = 0; part < 3; part++) {
      int index = part;
      Three<String> parts = heads.map(head -> head.get(index));
      if (parts.clashes() && !(part == 1 && parts.ours().equalsIgnoreCase(parts.theirs()))) {
        return Optional.empty();
      }
      text.append(parts.changed());
    }
    return Optional.of(
        text
            + new UnitMerge(
                    base.map(place -> Unit.ofTask(place.plan, place.index)).orElse(null),
                    Unit.ofTask(ours.plan, ours.index),
                    Unit.ofTask(theirs.plan, theirs.index),
                    markers,
                    (field, texts) -> markers.merge(texts))
                .text());
  }

  /** A tick speaks of the task as it was ticked, and is not carried over to another. */
  private static boolean contradicts(Optional<Task> base, Task one, Task other) {
    boolean replaced =
        base.filter(
                old ->
                    !old.title().equals(other.title())
                        && !one.title().equals(other.title())
                        && !old.checks().equals(other.checks()))
            .isPresent();
    boolean ticks =
        one.status() == Status.DONE
            && other.status() != Status.DONE
            && base.filter(old -> old.status() == Status.DONE).isEmpty();
    boolean redefined =
        !promise(other).equals(promise(one))
            && base.filter(old -> promise(old).equals(promise(other))).isEmpty();
    boolean setAside =
        other.status() != Status.TODO
            && other.status() != Status.DOING
            && base.filter(old -> old.status() == other.status()).isEmpty();
    return replaced || (ticks && (redefined || setAside));
  }

  /** What its tick says has been done and proved. */
  private static List<List<String>> promise(Task task) {
    return List.of(
        List.of(task.title()), task.checks(), task.all(Field.RUN), task.all(Field.SCENARIO));
  }
}
