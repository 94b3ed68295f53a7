package dev.tenon.verification.trace;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.ShallowCloneGuard;
import dev.tenon.git.Repository;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of a file that were last changed by one commit, ignoring changes in white space.
 *
 * @param commit the commit's id, or "" for uncommitted lines
 * @param path the file's path in that commit
 * @param lines the line numbers in ascending order, counted from 1
 */
public record GitBlameEntry(String commit, String subject, String path, List<Integer> lines) {
  private static final Pattern HEADER = Pattern.compile("([0-9a-f]{40,64}) \\d+ (\\d+)(?: \\d+)?");

  /**
   * Runs {@code git blame} on the checkout's version of a tracked file. The results are in the
   * order of their first lines.
   */
  static List<GitBlameEntry> of(Repository repository, String path, int from, int to) {
    var found = new LinkedHashMap<String, GitBlameEntry>();
    var subjects = new HashMap<String, String>();
    String commit = "";
    String then = path;
    int number = 0;
    for (String line :
        repository
            .git()
            .run(
                "blame",
                "--line-porcelain",
                "-w",
                "--no-textconv",
                "--no-root",
                "-L",
                from + "," + to,
                "--",
                path)
            .text()
            .split("\n", -1)) {
      Matcher header = HEADER.matcher(line);
      if (header.matches()) {
        commit = header.group(1).matches("0+") ? "" : header.group(1);
        number = Integer.parseInt(header.group(2));
      } else if (line.startsWith("summary ") && !commit.isEmpty()) {
        subjects.put(commit, line.substring("summary ".length()));
      } else if (line.startsWith("filename ")) {
        then = line.substring("filename ".length());
      } else if (line.equals("boundary")) {
        // In a shallow clone, git wrongly attributes all older lines to the oldest commit.
        ShallowCloneGuard.requireFullHistory(repository, "where line " + number + " comes from");
      } else if (line.startsWith("\t")) {
        found.putIfAbsent(
            commit,
            new GitBlameEntry(commit, subjects.getOrDefault(commit, ""), then, new ArrayList<>()));
        requireNonNull(found.get(commit)).lines.add(number);
      }
    }
    return List.copyOf(found.values());
  }

  /** Returns the ranges of consecutive lines, each as a list of its first and last line. */
  public List<List<Integer>> ranges() {
    var ranges = new ArrayList<List<Integer>>();
    for (int start = 0, at = 0; at < lines.size(); at++) {
      if (at + 1 == lines.size() || lines.get(at + 1) != lines.get(at) + 1) {
        ranges.add(List.of(lines.get(start), lines.get(at)));
        start = at + 1;
      }
    }
    return ranges;
  }
}
