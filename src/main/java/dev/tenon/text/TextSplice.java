package dev.tenon.text;

import java.util.Comparator;
import java.util.List;

/** An edit that replaces the characters between two offsets with {@code text}. */
public record TextSplice(int from, int to, String text) {
  /**
   * Returns an edit that inserts lines after {@code line}, or at the top if that is negative. Each
   * line end goes before its new line, so a file without a final line end does not gain one.
   */
  public static TextSplice insertAfter(TextLines lines, int line, List<String> added) {
    String end = lines.lineEnd(line);
    return line < 0
        ? new TextSplice(0, 0, String.join(end, added) + end)
        : new TextSplice(lines.end(line), lines.end(line), end + String.join(end, added));
  }

  /**
   * Returns an edit that removes the lines from {@code first} to {@code last}, inclusive. It cannot
   * remove line 0.
   */
  public static TextSplice removeLines(TextLines lines, int first, int last) {
    return new TextSplice(lines.end(first - 1), lines.end(last), "");
  }

  public static String apply(String original, List<TextSplice> splices) {
    var text = new StringBuilder(original.length() + 256);
    int at = 0;
    for (TextSplice splice :
        splices.stream()
            .sorted(Comparator.comparingInt(TextSplice::from).thenComparingInt(TextSplice::to))
            .toList()) {
      text.append(original, at, splice.from).append(splice.text);
      at = splice.to;
    }
    return text.append(original, at, original.length()).toString();
  }
}
