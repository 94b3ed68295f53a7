package dev.tenon.text;

import com.github.difflib.DiffUtils;
import com.github.difflib.UnifiedDiffUtils;
import java.util.List;

/**
 * Computes a unified diff of two texts in memory. Git would need the texts to be stored first,
 * which a dry run must not do.
 */
public final class LineDiff {
  private static final int CONTEXT = 2;

  private LineDiff() {}

  public static String of(String path, String before, String after) {
    List<String> old = before.lines().toList();
    String from = before.isEmpty() ? null : "a/" + path;
    var diff =
        new StringBuilder("--- " + (from == null ? "/dev/null" : from) + "\n+++ b/" + path + "\n");
    // The library's header is replaced, because it writes none if no line differs. It also numbers
    // an empty side from line 1, where git uses 0.
    UnifiedDiffUtils.generateUnifiedDiff(
            from, path, old, DiffUtils.diff(old, after.lines().toList()), CONTEXT)
        .stream()
        .skip(2)
        .map(row -> row.startsWith("@@") ? row.replace("+1,0 ", "+0,0 ") : row)
        .forEach(row -> diff.append(row).append('\n'));
    return diff.toString();
  }
}
