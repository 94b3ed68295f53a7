package dev.tenon.format.foreign;

import dev.tenon.format.Lines;
import dev.tenon.os.InputException;
import java.util.function.IntPredicate;

/** Refuses a file in which git has left two versions: which tasks it holds cannot be told. */
final class Conflicts {
  private Conflicts() {}

  static void refuse(Lines lines, String file, IntPredicate counts) {
    for (int line = 0; line < lines.count(); line++) {
      if ((lines.text().startsWith("<<<<<<< ", lines.start(line))
              || lines.text().startsWith(">>>>>>> ", lines.start(line)))
          && counts.test(line)) {
        throw new InputException(
            "merge-conflict",
            file,
            line + 1,
            "this line marks a merge conflict",
            "resolve it, keeping the tasks of both sides");
      }
    }
  }
}
