package dev.tenon.run.conflict;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.tenon.git.Git;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Merges a changelog or a list of dependencies to which both sides have added lines at the same
 * place.
 */
final class AppendedLinesMerger {
  private static final Pattern CHANGELOG =
      Pattern.compile(
          "(?i)(?:change_?log|changes|history|news|release[-_]?notes|releases)(?:\\.(?:md|rst|txt|adoc))?");
  private static final Pattern DEPENDENCIES =
      Pattern.compile(
          "(?i)(?:.*requirements.*|constraints)\\.(?:txt|in)|(?:deps|dependencies)(?:\\.(?:txt|lock|list|toml|ya?ml|gradle))?|Cargo\\.toml|pyproject\\.toml|setup\\.cfg|Pipfile|environment\\.ya?ml|go\\.(?:mod|sum|work)|Gemfile|.*\\.gemspec|pubspec\\.yaml|pnpm-workspace\\.yaml|mix\\.exs|.*\\.versions\\.toml");
  // In these files an entry spans several lines, so equal lines on both sides are not duplicates.
  private static final Pattern NESTED_DEPENDENCIES =
      Pattern.compile(
          "pom\\.xml|build\\.gradle(?:\\.kts)?|.*\\.(?:cs|fs|vb)proj|Directory\\.Packages\\.props");
  private static final Pattern HUNK =
      Pattern.compile(
          "(?msd)^<{40} [^\\n]*\\n(.*?)^\\|{40} [^\\n]*\\n(.*?)^={40}\\r?\\n(.*?)^>{40} [^\\n]*\\n");

  private AppendedLinesMerger() {}

  static boolean isDependencyList(String path) {
    return DEPENDENCIES.matcher(FileOperations.fileName(path)).matches()
        || NESTED_DEPENDENCIES.matcher(FileOperations.fileName(path)).matches()
        || path.matches("(?:.*/)?requirements/[^/]+\\.(?:txt|in)")
        || JsonManifestMerger.handles(path);
  }

  static boolean handles(String path) {
    return CHANGELOG.matcher(FileOperations.fileName(path)).matches() || isDependencyList(path);
  }

  /** Returns the merged content. It is empty if any conflict involves a changed or removed line. */
  static Optional<byte[]> merge(Git git, String path, byte[] base, byte[] ours, byte[] theirs) {
    // ISO-8859-1 preserves every byte.
    String marked = new String(withMarkers(git, base, ours, theirs), ISO_8859_1);
    if (marked.isEmpty()
        || HUNK.matcher(marked).results().anyMatch(hunk -> !hunk.group(2).isEmpty())) {
      return Optional.empty();
    }
    boolean nested = NESTED_DEPENDENCIES.matcher(FileOperations.fileName(path)).matches();
    return Optional.of(
        HUNK.matcher(marked)
            .replaceAll(
                hunk ->
                    Matcher.quoteReplacement(
                        nested
                            ? hunk.group(1) + hunk.group(3)
                            : union(hunk.group(1), hunk.group(3))))
            .getBytes(ISO_8859_1));
  }

  /**
   * Returns the lines of both sides. Lines that they share at the start or the end, such as a new
   * heading, appear only once.
   */
  private static String union(String ours, String theirs) {
    List<String> first = List.of(ours.split("(?<=\\n)"));
    List<String> second = List.of(theirs.split("(?<=\\n)"));
    int shorter = Math.min(first.size(), second.size());
    int start = 0;
    while (start < shorter && first.get(start).equals(second.get(start))) {
      start++;
    }
    int end = 0;
    while (end < shorter - start
        && first.get(first.size() - 1 - end).equals(second.get(second.size() - 1 - end))) {
      end++;
    }
    return Stream.of(
            first.subList(0, first.size() - end).stream(),
            second.subList(start, second.size() - end).stream()
                .filter(
                    line ->
                        line.chars().noneMatch(Character::isLetterOrDigit)
                            || !first.contains(line)),
            first.subList(first.size() - end, first.size()).stream())
        .flatMap(lines -> lines)
        .collect(joining());
  }

  private static byte[] withMarkers(Git git, byte[] base, byte[] ours, byte[] theirs) {
    Path folder = FileOperations.unchecked(() -> Files.createTempDirectory("tenon-merge"));
    try {
      Map.of("base", base, "ours", ours, "theirs", theirs)
          .forEach(
              (name, content) -> FileOperations.writeWithoutSync(folder.resolve(name), content));
      return git.tryRun(
              "merge-file",
              "-p",
              "--diff3",
              "--marker-size=40",
              folder.resolve("ours").toString(),
              folder.resolve("base").toString(),
              folder.resolve("theirs").toString())
          .bytes();
    } finally {
      FileOperations.delete(folder);
    }
  }
}
