package dev.tenon.format.merge;

import static java.util.stream.Collectors.toSet;

import dev.tenon.format.merge.MergeTaskIdAssigner.KeyedPlan;
import dev.tenon.format.merge.TaskFieldMerger.TaskVersion;
import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merges two versions of a native plan task by task and field by field, whereas git merges line by
 * line.
 */
public final class ThreeWayPlanMerger {
  /**
   * A merged plan.
   *
   * @param conflicts the number of conflicts that are marked in the text
   * @param errors the plan errors that neither side had, such as a need on a task that the other
   *     side has deleted
   */
  public record Result(
      String text, int conflicts, List<TaskIdChange> renumbered, List<PlanProblem> errors) {}

  private final MergeVersions<KeyedPlan> versions;
  private final MergeVersions<Map<String, TaskVersion>> places;
  private final GitConflictMarkers markers;
  private final List<String> ids = new ArrayList<>();

  private ThreeWayPlanMerger(MergeVersions<KeyedPlan> versions, int markerSize) {
    this.versions = versions;
    this.places = versions.map(ThreeWayPlanMerger::places);
    this.markers = new GitConflictMarkers(markerSize);
  }

  /**
   * Merges the versions. If {@code base} is null, whatever only one side has counts as added by
   * that side.
   *
   * @throws InputException if a version cannot be read, or cannot be merged in this way
   */
  public static Result merge(
      String file,
      @Nullable String base,
      String ours,
      String theirs,
      TaskIdHistory taskIdHistory,
      int markerSize) {
    var ends =
        new LineEndingNormalizer(new MergeVersions<>(base == null ? ours : base, ours, theirs));
    MergeVersions<String> texts =
        new MergeVersions<>(base == null ? "" : base, ours, theirs).map(ends::normalize);
    var ids =
        new MergeTaskIdAssigner(
            texts.map(text -> NativePlanReader.of(text, file)), file, taskIdHistory);
    var merge = new ThreeWayPlanMerger(ids.versions(), markerSize);
    MergeVersions<List<PlanFragment>> units =
        merge.versions.map(each -> PlanFragment.ofPlan(each.plan(), each.keys()));
    String text =
        new ThreeWayPlanFragmentMerger(
                base == null ? null : units.base(),
                units.ours(),
                units.theirs(),
                merge.markers,
                merge::mergeTask)
            .merge();
    int conflicts = merge.markers.conflictCount();
    return new Result(
        ends.restore(text),
        conflicts,
        ids.renumbered(),
        conflicts > 0 ? List.of() : merge.newErrors(NativePlanReader.of(text, file).plan()));
  }

  private static Map<String, TaskVersion> places(KeyedPlan version) {
    var places = new HashMap<String, TaskVersion>();
    for (int i = 0; i < version.keys().size(); i++) {
      places.put(version.keys().get(i), new TaskVersion(version.plan(), i));
    }
    return places;
  }

  private String mergeTask(String key, MergeVersions<String> texts) {
    MergeVersions<Optional<TaskVersion>> place =
        places.map(each -> Optional.ofNullable(each.get(key)));
    Optional<String> combined =
        texts.hasConflict() && place.ours().isPresent() && place.theirs().isPresent()
            ? TaskFieldMerger.merge(place.base(), place.ours().get(), place.theirs().get(), markers)
            : Optional.empty();
    String text = combined.orElseGet(() -> markers.merge(texts));
    if (!text.isEmpty()) {
      ids.add(place.ours().or(place::theirs).orElseThrow().task().id());
    }
    return text;
  }

  private List<PlanProblem> newErrors(Plan merged) {
    // An unclosed code block or comment from one side could swallow a task from the other.
    if (!merged.tasks().stream().map(Task::id).toList().equals(ids)) {
      throw new InputException(
          ErrorCode.CANNOT_MERGE,
          "the merged text would not contain both sides' tasks",
          "merge the file line by line");
    }
    Set<String> known =
        Stream.of(versions.ours(), versions.theirs())
            .flatMap(side -> PlanValidator.errors(side.plan().plan()).stream())
            .map(error -> error.code() + " " + error.ids())
            .collect(toSet());
    return PlanValidator.errors(merged).stream()
        .filter(error -> !known.contains(error.code() + " " + error.ids()))
        .toList();
  }
}
