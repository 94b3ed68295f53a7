package dev.tenon.project;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Removes from a prompt each heading with no text under it, and each line that introduces an empty
 * value. Such lines are marked in the template before it is filled. That way the inserted values
 * are never changed, even if they look like headings.
 */
final class EmptySectionRemover {
  // These two characters mark the lines. Unicode reserves them for a program's internal use.
  private static final String HEADING = "\uFDD0";
  private static final String INTRODUCTION = "\uFDD1";

  private static final Pattern HEADING_LINE = Pattern.compile("(?m)^(?=#{2,6} )");
  // Matches a line of at most one sentence that ends in a colon and has no section tag, if the
  // next line holds only a variable.
  private static final Pattern INTRODUCING_LINE =
      Pattern.compile("(?m)^(?=(?:(?!\\. |\\{\\{[#^/])[^\\r\\n])*:\\R\\{\\{\\w+}}$)");

  private EmptySectionRemover() {}

  static String mark(String template) {
    return HEADING_LINE
        .matcher(INTRODUCING_LINE.matcher(template).replaceAll(INTRODUCTION))
        .replaceAll(HEADING);
  }

  /** Removes the empty sections and the marks from the output of a marked template. */
  static String remove(String filled) {
    List<String> lines = List.of(filled.split("\n", -1));
    // The lines are read backwards, so that a heading with only empty subsections is removed too.
    var kept = new ArrayList<String>();
    for (int at = lines.size() - 1; at >= 0; at--) {
      String line = lines.get(at);
      if (isEmptySection(line, kept)) {
        while (!kept.isEmpty() && kept.get(kept.size() - 1).isBlank()) {
          kept.remove(kept.size() - 1);
        }
      } else {
        kept.add(line);
      }
    }
    Collections.reverse(kept);
    return String.join("\n", kept).replaceAll("(?m)^[" + HEADING + INTRODUCTION + "]", "");
  }

  /**
   * Whether this is a marked line with no content under it. {@code below} holds the lines that
   * follow it, in reverse order.
   */
  private static boolean isEmptySection(String line, List<String> below) {
    if (line.startsWith(INTRODUCTION)) {
      return below.isEmpty() || below.get(below.size() - 1).isBlank();
    }
    if (!line.startsWith(HEADING)) {
      return false;
    }
    for (int at = below.size() - 1; at >= 0; at--) {
      String next = below.get(at);
      if (!next.isBlank()) {
        return next.startsWith(HEADING) && level(next) <= level(line);
      }
    }
    return true;
  }

  private static int level(String heading) {
    return heading.indexOf(' ');
  }
}
