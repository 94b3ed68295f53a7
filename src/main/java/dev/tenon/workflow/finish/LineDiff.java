package dev.tenon.workflow.finish;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A unified diff of two texts. Git would need them stored first, which a dry run must not do. */
public final class LineDiff {
  private static final int CONTEXT = 2;
  private static final long LARGEST_TABLE = 16_000_000;

  private LineDiff() {}

  public static String of(String path, String before, String after) {
    List<String> rows = rows(before.lines().toList(), after.lines().toList());
    var shown = new BitSet();
    for (int at = 0; at < rows.size(); at++) {
      if (rows.get(at).charAt(0) != ' ') {
        shown.set(Math.max(0, at - CONTEXT), Math.min(rows.size(), at + CONTEXT + 1));
      }
    }
    var diff =
        new StringBuilder(
            "--- " + (before.isEmpty() ? "/dev/null" : "a/" + path) + "\n+++ b/" + path + "\n");
    for (int from = shown.nextSetBit(0);
        from >= 0;
        from = shown.nextSetBit(shown.nextClearBit(from))) {
      int to = shown.nextClearBit(from);
      diff.append(
          "@@ -" + range(rows, from, to, '+') + " +" + range(rows, from, to, '-') + " @@\n");
      rows.subList(from, to).forEach(row -> diff.append(row).append('\n'));
    }
    return diff.toString();
  }

  private static String range(List<String> rows, int from, int to, char otherSide) {
    long first = rows.subList(0, from).stream().filter(row -> row.charAt(0) != otherSide).count();
    long count = rows.subList(from, to).stream().filter(row -> row.charAt(0) != otherSide).count();
    return (count == 0 ? first : first + 1) + "," + count;
  }

  private static List<String> rows(List<String> before, List<String> after) {
    var rows = new ArrayList<String>();
    int start = 0;
    while (start < Math.min(before.size(), after.size())
        && before.get(start).equals(after.get(start))) {
      rows.add(" " + before.get(start++));
    }
    List<String> a = before.subList(start, before.size());
    List<String> b = after.subList(start, after.size());
    int[][] common = (long) a.size() * b.size() > LARGEST_TABLE ? null : common(a, b);
    for (int i = 0, j = 0; i < a.size() || j < b.size(); ) {
      if (i < a.size() && j < b.size() && a.get(i).equals(b.get(j))) {
        rows.add(" " + a.get(i++));
        j++;
      } else if (j == b.size()
          || (i < a.size()
              && (common == null
                  ? a.size() - i >= b.size() - j
                  : common[i + 1][j] >= common[i][j + 1]))) {
        rows.add("-" + a.get(i++));
      } else {
        rows.add("+" + b.get(j++));
      }
    }
    return rows;
  }

  /** For each pair of places, how many lines the two lists share from there on. */
  private static int[][] common(List<String> a, List<String> b) {
    int[][] common = new int[a.size() + 1][b.size() + 1];
    for (int i = a.size() - 1; i >= 0; i--) {
      for (int j = b.size() - 1; j >= 0; j--) {
        common[i][j] =
            a.get(i).equals(b.get(j))
                ? common[i + 1][j + 1] + 1
                : Math.max(common[i + 1][j], common[i][j + 1]);
      }
    }
    return common;
  }
}
