package dev.tenon.cli.terminal;

import dev.tenon.text.LineWrapper;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decides which lines a terminal may wrap. A command stays on one line, so that it can be copied.
 */
final class TerminalLineBreaks {
  private static final Pattern MARKER = Pattern.compile("^ {0,5}(?:[-*+]|\\d+[.)]) ");
  private static final Pattern WORD = Pattern.compile("(?<=: )tenon .*|(?:`[^`]*`|\\S)++");

  private TerminalLineBreaks() {}

  /** Wraps the prose in a text. Diffs, tables, code and indented commands are left unchanged. */
  static String wrap(String text, int width) {
    var lines = new ArrayList<String>();
    List<String> given = List.of(text.split("\n", -1));
    BitSet verbatim = diffAndCodeLines(given);
    for (int at = 0; at < given.size(); at++) {
      String line = given.get(at);
      lines.add(verbatim.get(at) ? line : LineWrapper.wrap(line, breaksInLine(line, 0, width)));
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
      // Diff lines are hidden from the Markdown parser, because a diff may show
      // an unclosed code fence.
      prose.append(inDiff ? "" : line.replace('\r', ' ')).append('\n');
    }
    IntStream.range(0, lines.size())
        .filter(new MarkdownLines(prose.toString())::isCode)
        .forEach(found::set);
    return found;
  }

  /**
   * Returns the positions at which to break one line.
   *
   * @param label the length of a leading label, by which further lines are indented, or 0
   */
  static List<LineWrapper.Break> breaksInLine(String line, int label, int width) {
    Matcher marker = MARKER.matcher(line);
    int indent = marker.find() ? Math.max(marker.end(), label) : label;
    if (line.length() <= width || (indent == 0 && line.matches("[|\\s].*"))) {
      return List.of();
    }
    return LineWrapper.breaks(line, indent, indent, width, WORD);
  }
}
