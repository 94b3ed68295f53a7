package dev.tenon.delivery.finish;

import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Merges a checklist in which two features each ticked a different box. Git reports that as a
 * conflict if the lines are adjacent.
 */
final class ChecklistConflictResolver {
  private static final Pattern DATED_ROW = Pattern.compile("\\|.*\\| \\d{4}-\\d\\d-\\d\\d \\|");

  private ChecklistConflictResolver() {}

  /**
   * Applies our ticks and our new dated table rows to their text. The result is empty if we made
   * any other change, or if their text no longer has the matching line.
   */
  static Optional<String> merge(String old, String ours, String theirs) {
    List<String> before = old.lines().toList();
    List<String> now = ours.lines().toList();
    List<String> added = now.stream().filter(line -> !before.contains(line)).toList();
    List<String> rows = added.stream().filter(DATED_ROW.asMatchPredicate()).toList();
    if (!now.stream()
        .filter(line -> !rows.contains(line))
        .map(line -> added.contains(line) ? RoadmapMilestoneEditor.unticked(line) : line)
        .toList()
        .equals(before)) {
      return Optional.empty();
    }
    String text = theirs;
    for (String line : added) {
      var lines = new TextLines(text, "");
      List<String> all = text.lines().toList();
      if (all.contains(line)) {
        continue;
      }
      int at =
          all.indexOf(
              rows.contains(line)
                  ? now.get(Math.max(0, now.indexOf(line) - 1))
                  : RoadmapMilestoneEditor.unticked(line));
      if (at < 0) {
        return Optional.empty();
      }
      text =
          TextSplice.apply(
              text,
              List.of(
                  rows.contains(line)
                      ? TextSplice.insertAfter(lines, at, List.of(line))
                      : new TextSplice(lines.start(at), lines.end(at), line)));
    }
    return Optional.of(text);
  }
}
