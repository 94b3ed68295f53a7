package dev.tenon.format.merge;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The changes that one side of a merge has made to a list of units. Positions are indexes into the
 * base's list.
 */
final class PlanFragmentEdits {
  private final List<PlanFragment> base;
  private final List<PlanFragment> side;
  private final int[] places;
  private final Map<Integer, List<PlanFragment>> added = new HashMap<>();
  private final Map<String, PlanFragment> named = new HashMap<>();

  PlanFragmentEdits(List<PlanFragment> base, List<PlanFragment> side) {
    this.base = base;
    this.side = side;
    this.places = ListAlignment.align(keys(base), keys(side));
    // A replacement takes the position of the unit that it replaces. The loop finds every
    // addition, because both lists end with the same empty unit.
    for (int at = 0, place = 0, next = 0; at < base.size(); at++) {
      if (places[at] >= 0) {
        if (places[at] > next) {
          added.put(place, side.subList(next, places[at]));
        }
        place = at + 1;
        next = places[at] + 1;
      }
    }
    side.stream().filter(PlanFragment::named).forEach(unit -> named.put(unit.key(), unit));
  }

  private static List<String> keys(List<PlanFragment> units) {
    return units.stream().map(PlanFragment::key).toList();
  }

  /** Returns this side's version of the base unit at a position, unless it was removed or moved. */
  Optional<PlanFragment> kept(int place) {
    return places[place] < 0 ? Optional.empty() : Optional.of(side.get(places[place]));
  }

  List<PlanFragment> addedBefore(int place) {
    return added.getOrDefault(place, List.of());
  }

  /** Finds a named unit anywhere in this side's list. */
  Optional<PlanFragment> find(String key) {
    return Optional.ofNullable(named.get(key));
  }

  /**
   * Returns this side's changes to the prose between two positions, in a form that can be compared.
   */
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

  /** Returns this side's prose from position {@code from} up to the unit at {@code to}. */
  String prose(int from, int to) {
    int start = from == 0 ? 0 : places[from - 1] + 1;
    var text = new StringBuilder();
    prose(side.subList(start, places[to]))
        .forEach(unit -> text.append(unit.gap()).append(unit.text()));
    return text.toString();
  }

  private static List<PlanFragment> prose(List<PlanFragment> units) {
    return units.stream().filter(unit -> !unit.named()).toList();
  }
}
