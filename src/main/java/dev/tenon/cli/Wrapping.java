package dev.tenon.cli;

import dev.tenon.os.Words;
import java.util.ArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Breaks the prose of a question at spaces, to fit 80 columns. */
final class Wrapping {
  private static final int WIDTH = 79;
  private static final Pattern MARKER = Pattern.compile("^ {0,5}(?:[-*+]|\\d+[.)]) ");

  private Wrapping() {}

  /** Diffs, tables, code and indented commands stay as they are. */
  static String of(String text) {
    var lines = new ArrayList<String>();
    boolean inCode = false;
    boolean inDiff = false;
    for (String line : text.split("\n", -1)) {
      inDiff = line.startsWith("--- ") || (inDiff && line.matches("[-+@ ].*"));
      inCode ^= !inDiff && line.startsWith("```");
      Matcher marker = MARKER.matcher(line);
      int indent = marker.find() ? marker.end() : 0;
      boolean prose = !inCode && !inDiff && (indent > 0 || !line.matches("[|\\s].*"));
      lines.add(
          prose && line.length() > WIDTH
              ? line.substring(0, indent)
                  + Words.wrapped(" ".repeat(indent), line.substring(indent)).stripLeading()
              : line);
    }
    return String.join("\n", lines);
  }
}
