package dev.tenon.project;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Takes out of a prompt each heading with nothing under it, and each line that announces a value
 * which is empty. The template's lines are marked before it is filled, so that the text which is
 * filled in is never changed, whatever it looks like.
 */
final class EmptySectionRemover {
  // Unicode sets these two aside for a program's internal use.
  private static final String HEADING = "\uFDD0";
  private static final String INTRODUCTION = "\uFDD1";

  private static final Pattern HEADING_LINE = Pattern.compile("(?m)^(?=#{2,6} )");
  // A line that ends in a colon and begins its paragraph or sentence, above a value on its own
  // line.
  private static final Pattern INTRODUCING_LINE =
      Pattern.compile("(?m)^(?=(?:(?!\\. |\\{\\{[#^/])[^\\r\\n])*:\\R\\{\\{\\w+}}$)");

  private EmptySectionRemover() {}

  static String mark(String template) {
    return HEADING_LINE
        .matcher(INTRODUCING_LINE.matcher(template).replaceAll(INTRODUCTION))
        .replaceAll(HEADING);
  }

  /** Takes the text that a marked template gave. */
  static String remove(String filled) {
    List<String> lines = List.of(filled.split("\n", -1));
    // From the end, so that a heading above nothing but empty sections goes too.
    var kept = new ArrayList<String>();
    for (int at = lines.size() - 1; at >= 0; at--) {
      String line = lines.get(at);
      if (saysNothing(line, kept)) {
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

  /** {@code below} holds the lines after this one, the nearest last. */
  private static boolean saysNothing(String line, List<String> below) {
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
