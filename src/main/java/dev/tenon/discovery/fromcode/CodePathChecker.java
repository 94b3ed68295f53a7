package dev.tenon.discovery.fromcode;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.system.ByteSizes;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Rejects a path that has no code or too much code for {@code spec --from-code}, and suggests paths
 * that would work.
 */
record CodePathChecker(CodeSnapshot code) {
  private static final long MOST_BYTES = 8L * CodeReadingPromptBuilder.BATCH_CHARACTERS;
  private static final int SUGGESTIONS = 8;

  void requireCode(String path) {
    if (!code.codeIn(List.of(path)).isEmpty()) {
      return;
    }
    Project project = code.project();
    if (Files.exists(project.root().resolve(path))) {
      throw new InputException(
          ErrorCode.NOT_FOUND,
          (path.equals(".") ? "the project" : shown(path))
              + " has no code to read. Documents, links, submodules, files over 1 MB and files that git ignores do not count",
          "name a folder with source files, or name a data or config file itself");
    }
    List<String> known =
        code.codeIn(List.of(".")).stream()
            .flatMap(CodePathChecker::withFolders)
            .distinct()
            .toList();
    throw new InputException(
        ErrorCode.NOT_FOUND,
        shown(path) + " does not exist",
        Strings.closest(path, known, 2)
            .or(
                () ->
                    known.stream()
                        .filter(other -> other.endsWith("/" + FileOperations.fileName(path)))
                        .findFirst())
            .map(other -> "did you mean " + shown(other) + "?")
            .orElse(
                "name a file or folder of the project; --from-code takes paths, and not a description"));
  }

  /** Keeps one command from making an unbounded number of model requests. */
  void requireReadable(List<String> files) {
    var sizes = new TreeMap<String, Long>();
    files.forEach(
        file -> withFolders(file).forEach(path -> sizes.merge(path, code.size(file), Long::sum)));
    long total = files.stream().mapToLong(code::size).sum();
    if (total > MOST_BYTES && files.size() > 1) {
      String fitting =
          sizes.entrySet().stream()
              .filter(
                  each ->
                      each.getValue() <= MOST_BYTES
                          && sizes.getOrDefault(
                                  each.getKey().replaceFirst("(?:^|/)[^/]*$", ""), total)
                              > MOST_BYTES)
              .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
              .limit(SUGGESTIONS)
              .map(
                  each ->
                      "\n  tenon spec --from-code "
                          + SafeNames.shellQuote(shown(each.getKey()))
                          + "  ("
                          + ByteSizes.format(each.getValue())
                          + ")")
              .collect(joining());
      throw new InputException(
          ErrorCode.TOO_LARGE,
          "there is "
              + ByteSizes.format(total)
              + " of new code in "
              + Strings.count(files.size(), "file")
              + ", and one run reads at most "
              + ByteSizes.format(MOST_BYTES),
          "name one part at a time. The largest that fit are:" + fitting);
    }
  }

  private String shown(String path) {
    return code.project().displayPathFromRoot(path);
  }

  private static Stream<String> withFolders(String file) {
    return Stream.iterate(
        file,
        path -> !path.isEmpty(),
        path -> path.substring(0, Math.max(0, path.lastIndexOf('/'))));
  }
}
