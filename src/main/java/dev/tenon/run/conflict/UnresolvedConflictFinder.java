package dev.tenon.run.conflict;

import dev.tenon.attempt.Attempt;
import dev.tenon.git.GitObjects;
import dev.tenon.git.GitTreeEntry;
import dev.tenon.system.BoundedLineReader;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the conflict markers that an agent was given and has not removed. */
public final class UnresolvedConflictFinder {
  private static final Pattern OUTER = Pattern.compile("(?m)^(?:<{7}|>{7}|\\|{7})(?: |$)");
  private static final Pattern MIDDLE = Pattern.compile("(?m)^={7}$");

  private UnresolvedConflictFinder() {}

  /**
   * Returns the git paths of the attempt's conflicting files that still have markers in the commit.
   */
  public static List<String> findUnresolvedFiles(
      GitObjects gitObjects, Attempt attempt, String commit) {
    return attempt.carried().conflicts().stream()
        .filter(
            path ->
                // In a document, a row of equals signs may underline a heading.
                (path.matches("(?i).*\\.(?:md|rst|txt|adoc)")
                        ? Stream.of(OUTER)
                        : Stream.of(OUTER, MIDDLE))
                    .anyMatch(
                        marker ->
                            count(marker, gitObjects, commit, path)
                                > count(marker, gitObjects, attempt.start().base(), path)))
        .toList();
  }

  private static int count(Pattern marker, GitObjects gitObjects, String commit, String path) {
    GitTreeEntry file = gitObjects.entry(commit, path);
    var count = new AtomicInteger();
    if (file.isFile()) {
      var unused =
          gitObjects.readBlob(
              file,
              blob ->
                  BoundedLineReader.read(
                      blob,
                      piece ->
                          count.addAndGet(
                              piece.startsLine() && marker.matcher(piece.text()).lookingAt()
                                  ? 1
                                  : 0)));
    }
    return count.get();
  }
}
