package dev.tenon.format.merge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds what two lists have in common, in order, by Myers' algorithm. */
final class ListAlignment {
  // Memory goes with the square of this.
  private static final int MOST_EDITS = 4000;

  private ListAlignment() {}

  /** For each old item, its place among the new ones or -1. Empty if they differ too much. */
  static Optional<int[]> of(List<String> old, List<String> now) {
    var rounds = new ArrayList<int[]>();
    for (int edits = 0; edits <= MOST_EDITS; edits++) {
      // How far into the old list each diagonal gets, by how many of its edits are deletions.
      int[] reach = new int[edits + 1];
      rounds.add(reach);
      for (int deleted = 0; deleted <= edits; deleted++) {
        int x = start(rounds, edits, deleted);
        int y = x - 2 * deleted + edits;
        while (x < old.size() && y < now.size() && old.get(x).equals(now.get(y))) {
          x++;
          y++;
        }
        reach[deleted] = x;
        if (x == old.size() && y == now.size()) {
          return Optional.of(places(rounds, deleted, old.size()));
        }
      }
    }
    return Optional.empty();
  }

  private static int[] places(List<int[]> rounds, int deletions, int size) {
    int[] places = new int[size];
    Arrays.fill(places, -1);
    for (int edits = rounds.size() - 1, deleted = deletions; edits >= 0; edits--) {
      for (int x = start(rounds, edits, deleted); x < rounds.get(edits)[deleted]; x++) {
        places[x] = x - 2 * deleted + edits;
      }
      if (edits > 0 && endsInDeletion(rounds.get(edits - 1), deleted)) {
        deleted--;
      }
    }
    return places;
  }

  private static int start(List<int[]> rounds, int edits, int deleted) {
    if (edits == 0) {
      return 0;
    }
    int[] before = rounds.get(edits - 1);
    return endsInDeletion(before, deleted) ? before[deleted - 1] + 1 : before[deleted];
  }

  private static boolean endsInDeletion(int[] before, int deleted) {
    return deleted == before.length || (deleted > 0 && before[deleted - 1] >= before[deleted]);
  }
}
