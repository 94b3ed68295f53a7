package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.function.IntPredicate;

/** Refuses a file in which git has left two versions: which of them holds cannot be told. */
public final class UnmergedFileGuard {
  private UnmergedFileGuard() {}

  /** For a text that starts on {@code firstLine} of its file. */
  public static void refuse(String text, String file, int firstLine) {
    refuse(new TextLines(text, file), file, firstLine, line -> true);
  }

  /** Looks only at the lines that count, numbered from 0. */
  public static void refuse(TextLines lines, String file, IntPredicate counts) {
    refuse(lines, file, 1, counts);
  }

  private static void refuse(TextLines lines, String file, int firstLine, IntPredicate counts) {
    for (int line = 0; line < lines.count(); line++) {
      if ((lines.text().startsWith("<<<<<<< ", lines.start(line))
              || lines.text().startsWith(">>>>>>> ", lines.start(line)))
          && counts.test(line)) {
        throw new InputException(
            ErrorCode.MERGE_CONFLICT,
            file,
            firstLine + line,
            "a merge conflict is marked here",
            "resolve it, keeping what both sides need; in a plan, `tenon check --fix` tries that");
      }
    }
  }
}
