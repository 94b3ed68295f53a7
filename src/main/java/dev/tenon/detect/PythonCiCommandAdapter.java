package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the Python tools that CI runs, and rewrites their commands for the virtual environment that
 * Tenon's set-up command creates.
 */
final class PythonCiCommandAdapter {
  private static final String LAUNCHER =
      "(?:(?:uv|poetry) run (?:--\\S+ )*)?(?:(?:python3?|coverage run) -m )?";
  // The pytest options that are kept. Other options may write a report, or need a plug-in that
  // only CI installs.
  private static final Pattern SELECTS_TESTS =
      Pattern.compile(
          " (?:-[mk] (?:\"[^\"]*\"|'[^']*'|\\S+)|--(?:ignore|deselect)[= ]\\S+|--doctest-modules)");

  private PythonCiCommandAdapter() {}

  /**
   * Suggests the commands that CI runs, but only for tools that the project declares as
   * dependencies.
   *
   * @param run the prefix that starts a program in the virtual environment, such as "uv run "
   */
  static void offer(BuildUnit buildUnit, String run) {
    buildUnit
        .offerFromCi(
            DetectedCommandPurpose.LINT,
            call(buildUnit, "ruff", " check(?!.*--fix)(?: .*)?")
                .map(call -> run + call.replaceFirst(" check(?: --no-fix)?", " check --no-fix")))
        .offerFromCi(
            DetectedCommandPurpose.LINT,
            call(buildUnit, "ruff", " format.* --check.*").map(run::concat))
        .offerFromCi(
            DetectedCommandPurpose.LINT, call(buildUnit, "black", ".* --check.*").map(run::concat))
        .offerFromCi(
            DetectedCommandPurpose.LINT,
            call(buildUnit, "flake8", "(?!.*--exit-zero)(?: .*)?")
                .map(
                    call ->
                        run
                            + call
                            + (call.contains("--extend-exclude") ? "" : " --extend-exclude .venv")))
        .offerFromCi(
            DetectedCommandPurpose.TYPES, call(buildUnit, "mypy", "(?: .*)?").map(run::concat))
        .offerFromCi(
            DetectedCommandPurpose.TYPES, call(buildUnit, "pyright", "(?: .*)?").map(run::concat))
        .offerFromCi(
            DetectedCommandPurpose.TEST,
            call(buildUnit, "pytest", "(?: .*)?")
                .map(call -> run + "python -m pytest" + selection(buildUnit.folder)));
  }

  private static Optional<String> call(BuildUnit buildUnit, String tool, String arguments) {
    return buildUnit
        .folder
        .ciCommands(LAUNCHER + "(" + tool + arguments + ")")
        .map(found -> found.group(1))
        .filter(
            unused ->
                buildUnit.dependencies.stream()
                    .anyMatch(name -> name.equals(tool) || name.startsWith(tool + "-")))
        .findFirst();
  }

  /**
   * Returns the pytest arguments that select the tests that CI runs. If CI uses several different
   * selections, it returns "", so that the project's default applies.
   */
  private static String selection(BuildDetectionFolder folder) {
    List<String> selections =
        folder
            .ciCommands(LAUNCHER + "pytest((?: .*)?)")
            .map(call -> selection(folder, call.group(1)))
            .distinct()
            .toList();
    return selections.size() == 1 ? selections.get(0) : "";
  }

  private static String selection(BuildDetectionFolder folder, String arguments) {
    String rest =
        SELECTS_TESTS
            .matcher(arguments)
            .replaceAll("")
            .replaceAll(" --(?:cov|rootdir) [^-]\\S*", "");
    Stream<String> paths =
        Stream.of(rest.split(" "))
            .filter(
                word ->
                    !word.isEmpty()
                        && folder.hasFileMatching(
                            Pattern.quote(word.replaceAll("^\\./|/$", "")) + "(?:/.*|(?<=\\.py))"));
    return Stream.concat(
            paths.map(" "::concat),
            SELECTS_TESTS.matcher(arguments).results().map(MatchResult::group))
        .collect(joining());
  }
}
