package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The Python tools that CI runs, as commands for the environment that Tenon's set-up makes. */
final class PythonCi {
  private static final String LAUNCHER =
      "(?:(?:uv|poetry) run (?:--\\S+ )*)?(?:(?:python3?|coverage run) -m )?";
  // Other options may need a plug-in that only CI installs, or write a report.
  private static final Pattern SELECTS_TESTS =
      Pattern.compile(
          " (?:-[mk] (?:\"[^\"]*\"|'[^']*'|\\S+)|--(?:ignore|deselect)[= ]\\S+|--doctest-modules)");

  private PythonCi() {}

  /**
   * {@code run} starts a program of the environment. A tool counts only if the project declares it.
   */
  static void offer(BuildUnit buildUnit, String run) {
    buildUnit
        .offerFromCi(
            CommandPurpose.LINT,
            call(buildUnit, "ruff", " check(?!.*--fix)(?: .*)?")
                .map(call -> run + call.replaceFirst(" check(?: --no-fix)?", " check --no-fix")))
        .offerFromCi(
            CommandPurpose.LINT, call(buildUnit, "ruff", " format.* --check.*").map(run::concat))
        .offerFromCi(CommandPurpose.LINT, call(buildUnit, "black", ".* --check.*").map(run::concat))
        .offerFromCi(
            CommandPurpose.LINT,
            call(buildUnit, "flake8", "(?!.*--exit-zero)(?: .*)?")
                .map(
                    call ->
                        run
                            + call
                            + (call.contains("--extend-exclude") ? "" : " --extend-exclude .venv")))
        .offerFromCi(CommandPurpose.TYPES, call(buildUnit, "mypy", "(?: .*)?").map(run::concat))
        .offerFromCi(CommandPurpose.TYPES, call(buildUnit, "pyright", "(?: .*)?").map(run::concat))
        .offerFromCi(
            CommandPurpose.TEST,
            call(buildUnit, "pytest", "(?: .*)?")
                .map(call -> run + "python -m pytest" + selection(buildUnit.folder)));
  }

  private static Optional<String> call(BuildUnit buildUnit, String tool, String arguments) {
    return buildUnit
        .folder
        .inCi(LAUNCHER + "(" + tool + arguments + ")")
        .map(found -> found.group(1))
        .filter(
            unused ->
                buildUnit.dependencies.stream()
                    .anyMatch(name -> name.equals(tool) || name.startsWith(tool + "-")))
        .findFirst();
  }

  /** Which tests CI runs. If it runs pytest in several ways, the project's default is taken. */
  private static String selection(ProjectFolder folder) {
    List<String> selections =
        folder
            .inCi(LAUNCHER + "pytest((?: .*)?)")
            .map(call -> selection(folder, call.group(1)))
            .distinct()
            .toList();
    return selections.size() == 1 ? selections.get(0) : "";
  }

  private static String selection(ProjectFolder folder, String arguments) {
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
                        && folder.holds(
                            Pattern.quote(word.replaceAll("^\\./|/$", "")) + "(?:/.*|(?<=\\.py))"));
    return Stream.concat(
            paths.map(" "::concat),
            SELECTS_TESTS.matcher(arguments).results().map(MatchResult::group))
        .collect(joining());
  }
}
