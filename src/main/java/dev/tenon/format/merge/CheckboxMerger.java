package dev.tenon.format.merge;

import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Merges two versions of another tool's Markdown plan, provided that one side has changed only
 * checkboxes.
 */
public final class CheckboxMerger {
  private static final Pattern BOX = Pattern.compile("^(\\h*(?:[-*+]|\\d+[.)])\\h+\\[).]");

  private CheckboxMerger() {}

  /**
   * Returns the merged text, or empty if the checkbox changes cannot be transferred with certainty.
   */
  public static Optional<String> merge(MergeVersions<String> texts, String file) {
    MergeVersions<TextLines> lines = texts.map(text -> new TextLines(text, file));
    return transferMarks(lines.base(), lines.theirs(), lines.ours())
        .or(() -> transferMarks(lines.base(), lines.ours(), lines.theirs()));
  }

  private static Optional<String> transferMarks(
      TextLines base, TextLines marking, TextLines other) {
    List<String> before = unmarked(base);
    List<String> now = unmarked(other);
    if (!before.equals(unmarked(marking))) {
      return Optional.empty();
    }
    var splices = new ArrayList<TextSplice>();
    for (int line = 0; line < base.count(); line++) {
      if (base.get(line).equals(marking.get(line))) {
        continue;
      }
      int there = before.equals(now) ? line : uniqueIndex(before, now, before.get(line));
      if (there < 0) {
        return Optional.empty();
      }
      var versions = new MergeVersions<>(base.get(line), marking.get(line), other.get(there));
      if (versions.hasConflict()) {
        return Optional.empty();
      }
      splices.add(new TextSplice(other.start(there), other.end(there), versions.changedValue()));
    }
    return Optional.of(TextSplice.apply(other.text(), splices));
  }

  /**
   * Returns the line's index in {@code now}, or -1 unless it occurs exactly once in both lists. A
   * line such as "Run the tests" may appear under many tasks.
   */
  private static int uniqueIndex(List<String> before, List<String> now, String line) {
    return Collections.frequency(before, line) == 1 && Collections.frequency(now, line) == 1
        ? now.indexOf(line)
        : -1;
  }

  private static List<String> unmarked(TextLines lines) {
    return IntStream.range(0, lines.count())
        .mapToObj(line -> BOX.matcher(lines.get(line)).replaceFirst("$1 ]"))
        .toList();
  }
}
