package dev.tenon.run.conflict;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tenon.git.Trees;
import dev.tenon.run.attempt.Attempt;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the conflict markers that an agent was given and has not removed. */
public final class ConflictMarkers {
  private static final Pattern OUTER = Pattern.compile("(?m)^(?:<{7}|>{7}|\\|{7})(?: |$)");
  private static final Pattern MIDDLE = Pattern.compile("(?m)^={7}$");

  private ConflictMarkers() {}

  /** Git's paths of the attempt's conflicts that {@code commit} still marks. */
  public static List<String> leftIn(Trees trees, Attempt attempt, String commit) {
    return attempt.carried().conflicts().stream()
        .filter(
            path -> {
              String before = text(trees, attempt.start().base(), path);
              String after = text(trees, commit, path);
              // In a document, a row of equals signs may underline a heading.
              return count(OUTER, after) > count(OUTER, before)
                  || (!path.matches("(?i).*\\.(?:md|rst|txt|adoc)")
                      && count(MIDDLE, after) > count(MIDDLE, before));
            })
        .toList();
  }

  private static long count(Pattern marker, String text) {
    return marker.matcher(text).results().count();
  }

  private static String text(Trees trees, String commit, String path) {
    return trees.read(commit, path).map(bytes -> new String(bytes, ISO_8859_1)).orElse("");
  }
}
