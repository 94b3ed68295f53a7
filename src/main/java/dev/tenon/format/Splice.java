package dev.tenon.format;

import dev.tenon.os.Lines;
import java.util.Comparator;
import java.util.List;

/** Puts {@code text} in the place of the characters between two offsets. */
public record Splice(int from, int to, String text) {
  /** Adds lines after one. Line ends go in front, so a file without a last one stays so. */
  public static Splice after(Lines lines, int line, List<String> added) {
    String end = lines.lineEnd(line);
    return line < 0
        ? new Splice(0, 0, String.join(end, added) + end)
        : new Splice(lines.end(line), lines.end(line), end + String.join(end, added));
  }

  /** Takes out lines, none of which is the first. */
  public static Splice removing(Lines lines, int first, int last) {
    return new Splice(lines.end(first - 1), lines.end(last), "");
  }

  public static String apply(String original, List<Splice> splices) {
    var text = new StringBuilder(original.length() + 256);
    int at = 0;
    for (Splice splice :
        splices.stream()
            .sorted(Comparator.comparingInt(Splice::from).thenComparingInt(Splice::to))
            .toList()) {
      text.append(original, at, splice.from).append(splice.text);
      at = splice.to;
    }
    return text.append(original, at, original.length()).toString();
  }
}
