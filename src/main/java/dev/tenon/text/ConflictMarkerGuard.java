package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.function.IntPredicate;

/**
 * Refuses a file that contains git's conflict markers, because it is unknown which of the two
 * versions is right.
 */
public final class ConflictMarkerGuard {
  private ConflictMarkerGuard() {}

  /** Checks a text that starts on line {@code firstLine} of its file. */
  public static void refuse(String text, String file, int firstLine) {
    refuse(new TextLines(text, file), file, firstLine, line -> true);
  }

  /** Checks only the lines that {@code shouldCheck} accepts. Lines are numbered from 0. */
  public static void refuse(TextLines lines, String file, IntPredicate shouldCheck) {
    refuse(lines, file, 1, shouldCheck);
  }

  private static void refuse(
      TextLines lines, String file, int firstLine, IntPredicate shouldCheck) {
    for (int line = 0; line < lines.count(); line++) {
      if ((lines.text().startsWith("<<<<<<< ", lines.start(line))
              || lines.text().startsWith(">>>>>>> ", lines.start(line)))
          && shouldCheck.test(line)) {
        throw new InputException(
            ErrorCode.MERGE_CONFLICT,
            file,
            firstLine + line,
            "there is a merge conflict here",
            "resolve it, keeping what both sides need; for a plan, `tenon check --fix` tries to do that");
      }
    }
  }
}
