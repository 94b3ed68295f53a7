package dev.tenon.format.merge;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Merges lists of units. As in git, prose conflicts if both sides have changed the same region.
 * Changes to different named units never conflict, even if the units are adjacent.
 */
final class ThreeWayPlanFragmentMerger {
  private final List<PlanFragment> base;
  private final PlanFragmentEdits ours;
  private final PlanFragmentEdits theirs;
  private final GitConflictMarkers markers;
  private final BiFunction<String, MergeVersions<String>, String> texts;
  private final Map<String, PlanFragment> original = new HashMap<>();
  private final Map<String, Integer> writtenAt = new HashMap<>();
  private final StringBuilder out = new StringBuilder();

  /**
   * Prepares a merge. If {@code base} is null, a unit that only one side has counts as added by
   * that side.
   *
   * @param texts merges the texts of a named unit; the text is "" in a version that lacks the unit
   */
  ThreeWayPlanFragmentMerger(
      @Nullable List<PlanFragment> base,
      List<PlanFragment> ours,
      List<PlanFragment> theirs,
      GitConflictMarkers markers,
      BiFunction<String, MergeVersions<String>, String> texts) {
    this.base = base != null ? base : shared(ours, theirs);
    this.ours = new PlanFragmentEdits(this.base, ours);
    this.theirs = new PlanFragmentEdits(this.base, theirs);
    this.markers = markers;
    this.texts = texts;
    if (base != null) {
      base.stream().filter(PlanFragment::named).forEach(unit -> original.put(unit.key(), unit));
    }
  }

  private static List<PlanFragment> shared(List<PlanFragment> ours, List<PlanFragment> theirs) {
    var edits = new PlanFragmentEdits(ours, theirs);
    return IntStream.range(0, ours.size())
        .filter(at -> edits.kept(at).isPresent())
        .mapToObj(ours::get)
        .toList();
  }

  String merge() {
    for (int at = 0, from = 0; at < base.size(); at++) {
      if (ours.kept(at).isPresent() && theirs.kept(at).isPresent()) {
        mergeRegion(from, at);
        mergeKeptUnit(at);
        from = at + 1;
      }
    }
    return out.toString();
  }

  /** Merges the region between two units that both sides have kept. */
  private void mergeRegion(int from, int to) {
    List<String> ourEdits = ours.proseEdits(from, to);
    List<String> theirEdits = theirs.proseEdits(from, to);
    boolean same = ourEdits.equals(theirEdits);
    boolean clash =
        !same
            && !ourEdits.isEmpty()
            && !theirEdits.isEmpty()
            && !(from == to && areSections(ours.addedBefore(to), theirs.addedBefore(to)));
    for (int at = from; at <= to; at++) {
      for (PlanFragment unit :
          combineAdditions(ours.addedBefore(at), theirs.addedBefore(at), same)) {
        if (unit.named()) {
          mergeNamedUnit(unit, at);
        } else if (!clash) {
          out.append(unit.gap()).append(unit.text());
        }
      }
      // Merge a named unit that one side has deleted, since the other side may have changed it.
      PlanFragment old = base.get(at);
      if (at < to
          && old.named()
          && (ours.find(old.key()).isEmpty() || theirs.find(old.key()).isEmpty())) {
        mergeNamedUnit(old, at);
      }
    }
    if (clash) {
      out.append(markers.conflict(ours.prose(from, to), theirs.prose(from, to)));
    }
  }

  /** Whether the two sides have added different headings, each with tasks under it. */
  private static boolean areSections(List<PlanFragment> one, List<PlanFragment> other) {
    return List.of(one, other).stream()
            .allMatch(
                units ->
                    units.get(0).key().startsWith("#")
                        && units.stream().anyMatch(PlanFragment::named))
        && !one.get(0).key().equals(other.get(0).key());
  }

  /**
   * Combines both sides' additions at one position. Tasks stay under the heading that they were
   * added under.
   */
  private static List<PlanFragment> combineAdditions(
      List<PlanFragment> ours, List<PlanFragment> theirs, boolean sameProse) {
    var units = new ArrayList<PlanFragment>();
    int next = 0;
    for (PlanFragment unit : ours) {
      if (!unit.named()) {
        while (next < theirs.size() && theirs.get(next).named()) {
          units.add(theirs.get(next++));
        }
        next += sameProse ? 1 : 0;
      }
      units.add(unit);
    }
    units.addAll(theirs.subList(next, theirs.size()));
    return units;
  }

  private void mergeKeptUnit(int at) {
    var unit =
        new MergeVersions<>(
            base.get(at), ours.kept(at).orElseThrow(), theirs.kept(at).orElseThrow());
    if (unit.base().named()) {
      mergeNamedUnit(unit.base(), at);
    } else {
      out.append(unit.map(PlanFragment::gap).changedValue())
          .append(unit.map(PlanFragment::text).changedValue());
    }
  }

  private void mergeNamedUnit(PlanFragment unit, int at) {
    String key = unit.key();
    var versions =
        new MergeVersions<>(
            Optional.ofNullable(original.get(key)), ours.find(key), theirs.find(key));
    boolean onBothSides = versions.ours().isPresent() && versions.theirs().isPresent();
    Integer earlier = writtenAt.putIfAbsent(key, at);
    if (earlier != null) {
      if (earlier != at && onBothSides && versions.base().isPresent()) {
        throw new InputException(
            ErrorCode.CANNOT_MERGE,
            "both sides have moved the same lines",
            "merge the file line by line");
      }
      return;
    }
    String text =
        texts.apply(unit.name(), versions.map(each -> each.map(PlanFragment::text).orElse("")));
    if (!text.isEmpty()) {
      out.append(versions.map(each -> each.orElse(unit).gap()).changedValue()).append(text);
    }
  }
}
