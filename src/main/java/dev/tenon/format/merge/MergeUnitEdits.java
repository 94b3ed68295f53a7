package dev.tenon.format.merge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What one side of a merge has done to a row of units. Places are those of the base. */
final class MergeUnitEdits {
  private final List<MergeUnit> base;
  private final List<MergeUnit> side;
  private final int[] places;
  private final Map<Integer, List<MergeUnit>> added = new HashMap<>();
  private final Map<String, MergeUnit> named = new HashMap<>();

  MergeUnitEdits(List<MergeUnit> base, List<MergeUnit> side) {
    this.base = base;
    this.side = side;
    this.places = ListAlignment.of(keys(base), keys(side));
    // What replaces a unit stands where that stood. Both rows end with the same empty unit.
    for (int at = 0, place = 0, next = 0; at < base.size(); at++) {
      if (places[at] >= 0) {
        if (places[at] > next) {
          added.put(place, side.subList(next, places[at]));
        }
        place = at + 1;
        next = places[at] + 1;
      }
    }
    side.stream().filter(MergeUnit::named).forEach(unit -> named.put(unit.key(), unit));
  }

  private static List<String> keys(List<MergeUnit> units) {
    return units.stream().map(MergeUnit::key).toList();
  }

  /** The unit at this place as the side has it, unless it is gone from there. */
  Optional<MergeUnit> kept(int place) {
    return places[place] < 0 ? Optional.empty() : Optional.of(side.get(places[place]));
  }

  List<MergeUnit> addedBefore(int place) {
    return added.getOrDefault(place, List.of());
  }

  /** A named unit, wherever it stands. */
  Optional<MergeUnit> find(String key) {
    return Optional.ofNullable(named.get(key));
  }

  /** Its changes to the prose before the unit at {@code to}, in a form that can be compared. */
  List<String> proseEdits(int from, int to) {
    return IntStream.rangeClosed(from, to)
        .boxed()
        .<String>mapMulti(
            (place, edits) -> {
              prose(addedBefore(place)).forEach(unit -> edits.accept(place + "+" + unit.key()));
              if (!base.get(place).named() && kept(place).isEmpty()) {
                edits.accept(place + "-");
              }
            })
        .toList();
  }

  /** Its prose before the unit at {@code to}. */
  String prose(int from, int to) {
    int start = from == 0 ? 0 : places[from - 1] + 1;
    var text = new StringBuilder();
    prose(side.subList(start, places[to]))
        .forEach(unit -> text.append(unit.gap()).append(unit.text()));
    return text.toString();
  }

  private static List<MergeUnit> prose(List<MergeUnit> units) {
    return units.stream().filter(unit -> !unit.named()).toList();
  }
}
