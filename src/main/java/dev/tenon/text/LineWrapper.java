package dev.tenon.text;

import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Breaks text between words so that it fits a width. A word that is too long is never cut. */
public final class LineWrapper {
  private static final int PARAGRAPH_WIDTH = 79;
  private static final Pattern WORD = Pattern.compile("\\S+");

  /**
   * A line break, which replaces the spaces from {@code start} to {@code end} with a line end and
   * an indent.
   */
  public record Break(int start, int end, int indent) {
    public String text() {
      return "\n" + " ".repeat(indent);
    }
  }

  private LineWrapper() {}

  /**
   * Wraps the text as one paragraph for a terminal of 80 columns. Each line starts with the indent.
   */
  public static String paragraph(String indent, String text) {
    String line = indent + Strings.oneLine(text);
    return wrap(line, breaks(line, indent.length(), indent.length(), PARAGRAPH_WIDTH));
  }

  /** Returns the line with the breaks applied. */
  public static String wrap(String line, List<Break> breaks) {
    var wrapped = new StringBuilder();
    int from = 0;
    for (Break gap : breaks) {
      wrapped.append(line, from, gap.start).append(gap.text());
      from = gap.end;
    }
    return wrapped + line.substring(from);
  }

  /** Finds where to break a line whose words are separated by spaces. */
  public static List<Break> breaks(String line, int start, int indent, int width) {
    return breaks(line, start, indent, width, WORD);
  }

  /**
   * Finds where to break a line.
   *
   * @param start the offset of the first word; any text before it, such as a label, is not broken
   * @param indent the number of spaces before each line except the first
   * @param words matches each piece that must stay on one line
   */
  public static List<Break> breaks(String line, int start, int indent, int width, Pattern words) {
    var breaks = new ArrayList<Break>();
    int lineStart = 0;
    int last = start;
    Matcher word = words.matcher(line).region(start, line.length()).useTransparentBounds(true);
    while (word.find()) {
      if (word.end() - lineStart > width && last > indent) {
        breaks.add(new Break(last, word.start(), indent));
        lineStart = word.start() - indent;
      }
      last = word.end();
    }
    return breaks;
  }
}
