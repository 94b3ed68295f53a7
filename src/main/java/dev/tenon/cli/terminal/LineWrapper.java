package dev.tenon.cli.terminal;

import dev.tenon.text.markdown.MarkdownLines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Breaks prose at spaces. A command in it stays on one line, so that it can be copied. */
final class LineWrapper {
  private static final Pattern MARKER = Pattern.compile("^ {0,5}(?:[-*+]|\\d+[.)]) ");
  private static final Pattern WORD = Pattern.compile("(?<=: )tenon .*|(?:`[^`]*`|\\S)++");

  private LineWrapper() {}

  /** Diffs, tables, code and indented commands stay as they are. */
  static String of(String text, int width) {
    var lines = new ArrayList<String>();
    List<String> given = List.of(text.split("\n", -1));
    BitSet verbatim = diffAndCodeLines(given);
    for (int at = 0; at < given.size(); at++) {
      String line = given.get(at);
      var wrapped = new StringBuilder();
      int from = 0;
      for (Break gap : verbatim.get(at) ? List.<Break>of() : breaks(line, 0, width)) {
        wrapped.append(line, from, gap.start).append(gap.text());
        from = gap.end;
      }
      lines.add(wrapped + line.substring(from));
    }
    return String.join("\n", lines);
  }

  private static BitSet diffAndCodeLines(List<String> lines) {
    var found = new BitSet();
    var prose = new StringBuilder();
    boolean inDiff = false;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      inDiff = line.startsWith("--- ") || (inDiff && line.matches("[-+@ ].*"));
      found.set(at, inDiff);
      // A diff may show one fence without the other.
      prose.append(inDiff ? "" : line.replace('\r', ' ')).append('\n');
    }
    IntStream.range(0, lines.size())
        .filter(new MarkdownLines(prose.toString())::isCode)
        .forEach(found::set);
    return found;
  }

  /** Spaces that give way to a line end and an indent. */
  record Break(int start, int end, int indent) {
    String text() {
      return "\n" + " ".repeat(indent);
    }
  }

  /**
   * Where to break one line.
   *
   * @param label the length of a label that the text is to stay beside, or 0
   */
  static List<Break> breaks(String line, int label, int width) {
    Matcher marker = MARKER.matcher(line);
    int indent = marker.find() ? Math.max(marker.end(), label) : label;
    if (line.length() <= width || (indent == 0 && line.matches("[|\\s].*"))) {
      return List.of();
    }
    var breaks = new ArrayList<Break>();
    int lineStart = 0;
    int last = indent;
    Matcher word = WORD.matcher(line).region(indent, line.length()).useTransparentBounds(true);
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
