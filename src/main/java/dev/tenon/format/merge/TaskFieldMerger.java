package dev.tenon.format.merge;

import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.TaskTextPosition;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import java.util.List;
import java.util.Optional;

/** Merges one task that both sides have changed, field by field. */
final class TaskFieldMerger {
  /** A task in one version of the plan. */
  record TaskVersion(NativePlanReader plan, int index) {
    Task task() {
      return plan.positions().get(index).task();
    }

    /**
     * Splits the task's first line into three parts: the text before the checkbox's character, that
     * character, and the rest.
     */
    private List<String> head() {
      TaskTextPosition source = plan.positions().get(index);
      String text = plan.lines().text();
      return List.of(
          text.substring(plan.lines().start(source.firstLine()), source.box()),
          text.substring(source.box(), source.box() + 1),
          text.substring(source.box() + 1, plan.lines().start(source.firstLine() + 1)));
    }
  }

  private TaskFieldMerger() {}

  /**
   * Returns the merged task, or empty if the versions cannot be combined and a person must choose.
   */
  static Optional<String> merge(
      Optional<TaskVersion> base,
      TaskVersion ours,
      TaskVersion theirs,
      GitConflictMarkers markers) {
    Optional<Task> old = base.map(TaskVersion::task);
    if (contradicts(old, ours.task(), theirs.task())
        || contradicts(old, theirs.task(), ours.task())) {
      return Optional.empty();
    }
    var text = new StringBuilder();
    var heads =
        new MergeVersions<>(
            base.map(TaskVersion::head).orElse(List.of("", " ", "")), ours.head(), theirs.head());
    for (int part = 0; part < 3; part++) {
      int index = part;
      MergeVersions<String> parts = heads.map(head -> head.get(index));
      if (parts.hasConflict() && !(part == 1 && parts.ours().equalsIgnoreCase(parts.theirs()))) {
        return Optional.empty();
      }
      text.append(parts.changedValue());
    }
    return Optional.of(
        text
            + new ThreeWayPlanFragmentMerger(
                    base.map(place -> PlanFragment.ofTask(place.plan, place.index)).orElse(null),
                    PlanFragment.ofTask(ours.plan, ours.index),
                    PlanFragment.ofTask(theirs.plan, theirs.index),
                    markers,
                    (field, texts) -> markers.merge(texts))
                .merge());
  }

  /**
   * Whether combining the versions could misrepresent the task. That is so if {@code other} has
   * replaced it with a different task. It is also so if {@code one} has ticked it while {@code
   * other} has redefined it or set it aside, because a tick applies only to the task as it was.
   */
  private static boolean contradicts(Optional<Task> base, Task one, Task other) {
    boolean replaced =
        base.filter(
                old ->
                    !old.title().equals(other.title())
                        && !one.title().equals(other.title())
                        && !old.checks().equals(other.checks()))
            .isPresent();
    boolean ticks =
        one.status() == TaskStatus.DONE
            && other.status() != TaskStatus.DONE
            && base.filter(old -> old.status() == TaskStatus.DONE).isEmpty();
    boolean redefined =
        !definition(other).equals(definition(one))
            && base.filter(old -> definition(old).equals(definition(other))).isEmpty();
    boolean setAside =
        other.status() != TaskStatus.TODO
            && other.status() != TaskStatus.DOING
            && base.filter(old -> old.status() == other.status()).isEmpty();
    return replaced || (ticks && (redefined || setAside));
  }

  /**
   * Returns the parts of a task that a tick vouches for: its title, checks, commands and scenarios.
   */
  private static List<List<String>> definition(Task task) {
    return List.of(
        List.of(task.title()),
        task.checks(),
        task.all(TaskField.RUN),
        task.all(TaskField.SCENARIO));
  }
}
