package dev.tenon.format.merge;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.DiffAlgorithmListener;
import com.github.difflib.algorithm.myers.MyersDiff;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.DeltaType;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.Arrays;
import java.util.List;

/** Finds the items that two lists have in common, in order. */
final class ListAlignment {
  // The time that a diff takes grows with the square of the number of edits.
  private static final int MAX_EDITS = 4000;

  private ListAlignment() {}

  /**
   * Returns each old item's index in the new list, or -1 if the item was removed.
   *
   * @throws InputException if the lists differ too much
   */
  static int[] align(List<String> old, List<String> now) {
    int[] indexes = new int[old.size()];
    Arrays.fill(indexes, -1);
    for (AbstractDelta<String> delta :
        DiffUtils.diff(old, now, new MyersDiff<>(), new EditLimit(), /* includeEqualParts= */ true)
            .getDeltas()) {
      if (delta.getType() == DeltaType.EQUAL) {
        for (int at = 0; at < delta.getSource().size(); at++) {
          indexes[delta.getSource().getPosition() + at] = delta.getTarget().getPosition() + at;
        }
      }
    }
    return indexes;
  }

  /** Stops the diff as soon as it needs too many edits. */
  private static final class EditLimit implements DiffAlgorithmListener {
    @Override
    public void diffStart() {}

    @Override
    public void diffStep(int edits, int max) {
      if (edits > MAX_EDITS) {
        throw new InputException(
            ErrorCode.CANNOT_MERGE,
            "one side has changed too much of the plan",
            "merge the file line by line");
      }
    }

    @Override
    public void diffEnd() {}
  }
}
