package dev.tenon.verification.verify;

import dev.tenon.feature.CodeLocation;
import dev.tenon.feature.CommitRange;
import dev.tenon.project.Project;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells whether a line that was cited earlier has changed or moved within a commit range. */
final class CitedLineChangeTracker {
  // A citation names one line, often the first of a function, but refers to the code around it.
  private static final int LINES_BEFORE = 10;
  private static final int LINES_AFTER = 30;
  private static final Pattern HEADER =
      Pattern.compile("(?m)^@@ -(\\d+)(?:,(\\d+))? \\+\\d+(?:,(\\d+))? @@");

  /** One hunk of a diff. {@code start} is a line number in the old version. */
  private record Hunk(int start, int removed, int added) {
    boolean isNear(int line) {
      return start <= line + LINES_AFTER && start + removed >= line - LINES_BEFORE;
    }
  }

  private final Project project;
  private final CommitRange range;
  private final Map<String, List<Hunk>> hunks = new HashMap<>();

  CitedLineChangeTracker(Project project, CommitRange range) {
    this.project = project;
    this.range = range;
  }

  /** Whether the code at or around this {@code file:line} has changed. */
  boolean hasChangedNear(String citation) {
    CodeLocation place = CodeLocation.of(project, citation);
    if (!range.paths().contains(project.prefix() + place.path())) {
      return false;
    }
    // A file that git treats as binary has no hunks, and counts as changed everywhere.
    List<Hunk> changes = hunks(place.path());
    return changes.isEmpty() || changes.stream().anyMatch(hunk -> hunk.isNear(place.from()));
  }

  /** Returns the citation with its current line number. The cited line itself must be unchanged. */
  String currentCitation(String citation) {
    CodeLocation place = CodeLocation.of(project, citation);
    if (!range.paths().contains(project.prefix() + place.path())) {
      return citation;
    }
    int line =
        place.from()
            + hunks(place.path()).stream()
                .filter(hunk -> hunk.start < place.from())
                .mapToInt(hunk -> hunk.added - hunk.removed)
                .sum();
    return new CodeLocation(place.path(), line, line).toString();
  }

  private List<Hunk> hunks(String path) {
    return hunks.computeIfAbsent(
        path,
        unused ->
            HEADER
                .matcher(
                    project
                        .repository()
                        .git()
                        .run(
                            "diff-tree",
                            "-r",
                            "-p",
                            "-U0",
                            range.base(),
                            range.head(),
                            "--",
                            ":(literal)" + project.prefix() + path)
                        .text())
                .results()
                .map(
                    header ->
                        new Hunk(
                            Integer.parseInt(header.group(1)),
                            count(header.group(2)),
                            count(header.group(3))))
                .toList());
  }

  private static int count(@Nullable String written) {
    return written == null ? 1 : Integer.parseInt(written);
  }
}
