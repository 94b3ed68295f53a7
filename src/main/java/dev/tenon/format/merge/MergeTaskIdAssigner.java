package dev.tenon.format.merge;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.TaskTextPosition;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Assigns task ids for a merge, so that a task has the same id in all versions and different tasks
 * have different ids.
 */
final class MergeTaskIdAssigner {
  /**
   * One version of the plan with the assigned ids. Each task has a key that is the same in all
   * versions.
   */
  record KeyedPlan(NativePlanReader plan, List<String> keys) {}

  /** One task, with its position in each version that has it. */
  private static final class TrackedTask {
    final String key;
    @Nullable TaskTextPosition base;
    @Nullable TaskTextPosition ours;
    @Nullable TaskTextPosition theirs;
    String id = "";
    @Nullable TaskIdChange renumbering;

    TrackedTask(int number) {
      this.key = String.valueOf(number);
    }

    Stream<TaskTextPosition> sources() {
      return Stream.of(ours, theirs, base).filter(Objects::nonNull);
    }

    boolean isDeleted() {
      return base != null && (ours == null || theirs == null);
    }

    /** Returns the version of the task whose id is used, which is the side that changed the id. */
    Task leading() {
      boolean theirsLeads =
          theirs != null
              && ours != null
              && (base != null
                  ? base.task().id().equals(ours.task().id())
                  : theirs.task().all(TaskField.WAS).contains(ours.task().id()));
      return sources().skip(theirsLeads ? 1 : 0).findFirst().orElseThrow().task();
    }
  }

  private final MergeVersions<NativePlanReader> plans;
  private final String file;
  private final List<TrackedTask> all = new ArrayList<>();
  private final MergeVersions<List<TrackedTask>> tracks;

  MergeTaskIdAssigner(
      MergeVersions<NativePlanReader> plans, String file, TaskIdHistory taskIdHistory) {
    this.plans = plans;
    this.file = file;
    plans.base().positions().forEach(source -> newTrackedTask().base = source);
    this.tracks = new MergeVersions<>(List.copyOf(all), new ArrayList<>(), new ArrayList<>());
    matchOurs();
    matchTheirs();
    all.forEach(track -> track.id = track.leading().id());
    all.stream()
        .collect(groupingBy(track -> Plan.normalizeId(track.id), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .filter(duplicates -> duplicates.size() > 1 && !wereDuplicates(duplicates.get(0).id))
        .forEach(duplicates -> resolveIdConflict(duplicates, taskIdHistory));
  }

  private TrackedTask newTrackedTask() {
    var track = new TrackedTask(all.size());
    all.add(track);
    return track;
  }

  private void matchOurs() {
    List<TaskTextPosition> sources = plans.ours().positions();
    int[] inBase = PlanVersionTaskMatcher.matchWithBase(sources, plans.base().positions());
    for (int i = 0; i < sources.size(); i++) {
      TrackedTask track = inBase[i] < 0 ? newTrackedTask() : all.get(inBase[i]);
      track.ours = sources.get(i);
      tracks.ours().add(track);
    }
  }

  private void matchTheirs() {
    List<TaskTextPosition> sources = plans.theirs().positions();
    int[] inBase = PlanVersionTaskMatcher.matchWithBase(sources, plans.base().positions());
    List<TrackedTask> added = all.stream().filter(track -> track.base == null).toList();
    int[] inAdded =
        PlanVersionTaskMatcher.matchAdded(
            IntStream.range(0, sources.size())
                .filter(i -> inBase[i] < 0)
                .mapToObj(sources::get)
                .toList(),
            added.stream().flatMap(TrackedTask::sources).toList());
    for (int i = 0, next = 0; i < sources.size(); i++) {
      int twin = inBase[i] < 0 ? inAdded[next++] : -1;
      TrackedTask track =
          inBase[i] >= 0 ? all.get(inBase[i]) : twin >= 0 ? added.get(twin) : newTrackedTask();
      track.theirs = sources.get(i);
      tracks.theirs().add(track);
    }
  }

  /**
   * Whether one side already has the id twice. It is then unknown which task its needs refer to.
   */
  private boolean wereDuplicates(String id) {
    return Stream.of(plans.ours(), plans.theirs())
        .anyMatch(
            plan ->
                plan.plan().tasks().stream().filter(task -> task.id().equalsIgnoreCase(id)).count()
                    > 1);
  }

  /**
   * Renumbers all but one of the tasks that share an id. The task with the highest rank keeps the
   * id. If ranks are equal, a task from the base wins, and then ours.
   */
  private void resolveIdConflict(List<TrackedTask> duplicates, TaskIdHistory taskIdHistory) {
    Set<String> used =
        Stream.concat(
                all.stream()
                    .flatMap(
                        track ->
                            Stream.concat(
                                Stream.of(track.id),
                                track
                                    .sources()
                                    .map(TaskTextPosition::task)
                                    .flatMap(TaskIdChange::idsIn))),
                taskIdHistory.usedIds().stream())
            .collect(toCollection(HashSet::new));
    duplicates.stream()
        .sorted(
            Comparator.comparingInt(
                track -> track.isDeleted() ? 1 : -taskIdHistory.rank(track.leading())))
        .skip(1)
        .filter(track -> track.sources().allMatch(TaskIdChange::isPossible))
        .forEach(
            track -> {
              TaskIdChange renumbering = TaskIdChange.of(track.leading(), used);
              track.id = renumbering.to();
              track.renumbering = track.isDeleted() ? null : renumbering;
            });
  }

  List<TaskIdChange> renumbered() {
    return all.stream().map(track -> track.renumbering).filter(Objects::nonNull).toList();
  }

  MergeVersions<KeyedPlan> versions() {
    return new MergeVersions<>(
        rewritten(plans.base(), tracks.base()),
        rewritten(plans.ours(), tracks.ours()),
        rewritten(plans.theirs(), tracks.theirs()));
  }

  private KeyedPlan rewritten(NativePlanReader plan, List<TrackedTask> itsTracks) {
    var newIds = new HashMap<String, String>();
    for (int i = 0; i < itsTracks.size(); i++) {
      String id = plan.positions().get(i).task().id();
      newIds.putIfAbsent(
          Plan.normalizeId(id), id.equals(itsTracks.get(i).id) ? "" : itsTracks.get(i).id);
    }
    newIds.values().removeIf(String::isEmpty);
    String text =
        TaskIdChange.apply(
            plan,
            itsTracks.stream().map(track -> track.id).toList(),
            (task, need) -> newIds.getOrDefault(Plan.normalizeId(need), need));
    for (int i = 0; i < itsTracks.size(); i++) {
      TaskIdChange renumbering = itsTracks.get(i).renumbering;
      // A version that had an even older id for the task gets `was` from the other
      // side in the merge.
      if (renumbering != null && plan.positions().get(i).task().id().equals(renumbering.from())) {
        text = renumbering.recordOldId(text, file);
      }
    }
    return new KeyedPlan(
        NativePlanReader.of(text, file), itsTracks.stream().map(track -> track.key).toList());
  }
}
