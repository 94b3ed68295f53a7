package dev.tenon.check.testchanges;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Extracts and replaces the test-related sections of files that also contain other things, such as
 * a manifest or a Rust source file.
 */
final class BuildFileTestSectionSwapper {
  /**
   * A kind of file, with the pattern of its test sections.
   *
   * @param movable whether the sections still work at the end of the file, so that they can be
   *     swapped on their own. Otherwise the whole file is swapped when they change.
   */
  private record Kind(Pattern name, Pattern section, boolean movable) {
    Kind(String name, String section, boolean movable) {
      this(Pattern.compile(name), Pattern.compile(section), movable);
    }

    String in(String text) {
      return section
          .matcher(text)
          .results()
          .map(MatchResult::group)
          .map(String::strip)
          .collect(Collectors.joining("\n"));
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(".*\\.rs", "(?ms)^#\\[cfg\\(test\\)]\\s*(?:pub )?mod \\w+\\s*\\{.*?^}", true),
          new Kind("pyproject\\.toml|setup\\.cfg", "(?ms)^\\[tool[.:]pytest.*?(?=^\\[|\\z)", true),
          new Kind(
              "(?:GNU)?[Mm]akefile|[Jj]ustfile",
              "(?ms)^[\\w-]*(?:test|check)[\\w-]*:(?!=).*?(?=^\\S|\\z)",
              true),
          new Kind(
              "Cargo\\.toml",
              "(?m)^(?:autotests|test|doctest|harness|default-members) *=.*",
              false),
          new Kind(
              "pom\\.xml",
              "(?s)maven-(?:surefire|failsafe)-plugin.*?</plugin>|<(?:skipTests|skipITs|test|groups|excludedGroups|testSourceDirectory|maven\\.test\\.[\\w.]+|surefire\\.(?!version)[\\w.]+)>[^<]*",
              false),
          new Kind(
              "build\\.gradle(?:\\.kts)?",
              "(?ms)^(?:tasks\\.\\S*)?[Tt]est\\b[^\\n]*\\{\\h*$.*?^}|^[^\\n]*\\b(?:ignoreFailures|onlyIf|enabled\\h*=)[^\\n]*",
              false),
          new Kind("vite\\.config\\.\\w+", "(?s)\\btest\\s*:.*", false));
  private static final List<String> RUNNER_SETTINGS =
      List.of("jest", "mocha", "ava", "vitest", "tap");
  private static final Pattern TEST_SCRIPT =
      Pattern.compile("(?i).*(?:test|spec|e2e|unit|coverage).*|check|ci|verify");

  private BuildFileTestSectionSwapper() {}

  static boolean mayContainTests(String path) {
    return isPackageJson(path) || kind(path).isPresent();
  }

  /** Returns the test sections of the text, in a form that lets two versions be compared. */
  static String extract(String path, String text) {
    if (!isPackageJson(path)) {
      return kind(path).orElseThrow().in(text);
    }
    Json manifest = Json.parse(text).orElseGet(Json::new);
    Json scripts = manifest.object("scripts");
    return Stream.concat(
            scripts.names().stream()
                .filter(TEST_SCRIPT.asMatchPredicate())
                .sorted()
                .map(name -> name + ": " + scripts.string(name)),
            RUNNER_SETTINGS.stream()
                .filter(manifest::has)
                .map(name -> new Json().put(name, manifest.raw(name)).toString()))
        .collect(Collectors.joining("\n"));
  }

  /** Returns {@code code} with its test sections replaced by those of {@code tests}. */
  static String replaceTests(String path, String code, String tests) {
    if (isPackageJson(path)) {
      return swapInPackageJson(code, tests);
    }
    Kind kind = kind(path).orElseThrow();
    return kind.movable
        ? kind.section.matcher(code).replaceAll("") + "\n" + kind.in(tests) + "\n"
        : tests;
  }

  private static String swapInPackageJson(String code, String tests) {
    Optional<Json> manifest = Json.parse(code);
    if (manifest.isEmpty()) {
      return tests;
    }
    Json other = Json.parse(tests).orElseGet(Json::new);
    Json scripts = new Json().putAll(manifest.get().object("scripts"));
    other.object("scripts").names().stream()
        .filter(TEST_SCRIPT.asMatchPredicate())
        .forEach(name -> scripts.put(name, other.object("scripts").string(name)));
    var swapped = new Json();
    manifest.get().names().stream()
        .filter(name -> !RUNNER_SETTINGS.contains(name))
        .forEach(name -> swapped.put(name, manifest.get().raw(name)));
    RUNNER_SETTINGS.forEach(name -> swapped.put(name, other.raw(name)));
    return swapped.put("scripts", scripts).toString();
  }

  private static boolean isPackageJson(String path) {
    return FileOperations.fileName(path).equals("package.json");
  }

  private static Optional<Kind> kind(String path) {
    return KINDS.stream()
        .filter(kind -> kind.name.matcher(FileOperations.fileName(path)).matches())
        .findFirst();
  }
}
