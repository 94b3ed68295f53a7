package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises project scripts that cannot be used as a gate, for example because they rewrite files
 * or never exit.
 */
final class GateScriptSuitability {
  private static final Pattern NO_OP = Pattern.compile("(?s)(?:(?:echo|exit|true|:)(?:\\s.*)?)?");
  private static final Pattern WATCHES =
      Pattern.compile(
          "--watch(?:All|-all)?(?![\\w-]|[= ]false)|\\b(?:nodemon|ptw|pytest-watch|watchexec|entr)\\b|\\s--ui\\b"
              + "|\\bcypress open\\b|\\b(?:vitest|cargo|dotnet) (?:watch|dev)\\b|\\b(?:tsc|mocha|webpack|rollup|vitest|ava)\\b.* -w\\b");
  private static final Pattern REWRITES =
      Pattern.compile(
          "--(?:fix|write|apply|auto-?correct)(?![\\w=]|-dry-run|-type)|\\b(?:prettier|gofmt|gofumpt|goimports|shfmt)\\b.* -w\\b"
              + "|\\brubocop\\b.* -[aA]\\b|\\bclang-format\\b.* -i\\b|\\bphpcbf\\b|\\bgo fmt\\b|spotless:?[aA]pply");
  private static final Pattern FORMATTER =
      Pattern.compile(
          "\\b(?:black|isort|ruff format|cargo fmt|deno fmt|pint|php-cs-fixer fix|vue-cli-service lint)(?:\\s|$)");
  private static final Pattern CHECK_ONLY_OPTION =
      Pattern.compile("--(?:check|diff|test|dry-run|no-fix)");

  private static final Pattern CHANGES_THE_MACHINE =
      Pattern.compile("\\b(?:sudo|docker|curl|wget|install|go get|publish|deploy)\\b");
  private static final Pattern NEEDS_ACTIVE_ENVIRONMENT =
      Pattern.compile(
          "(?m)^\\h*(?:\\$[({]PYTHON[)}]|python3? -m|pytest|coverage|ruff|mypy|flake8|tox)(?!\\w)");
  private static final String QUALIFIER = "(?:[:_-](?:ci|all|unit|spec|run|check|js|ts))*";

  private GateScriptSuitability() {}

  /**
   * Guesses the purpose of a script that CI runs, mainly from its name. The result is empty for
   * releases, benchmarks and similar scripts.
   */
  static Optional<DetectedCommandPurpose> purposeOf(String name, String script) {
    String job = name.replaceFirst("^(?:ci|run)[:_-]", "");
    if (job.matches("(?:check[:_-]|test[:_-]|lint[:_-])?(?:types?|type-?check|tsc)" + QUALIFIER)) {
      return Optional.of(DetectedCommandPurpose.TYPES);
    } else if (job.matches(
        "lint.*|(?:check[:_-]|test[:_-])?(?:lint|eslint|format|fmt|prettier|vet)" + QUALIFIER)) {
      return Optional.of(DetectedCommandPurpose.LINT);
    } else if (job.matches("(?:tests?|unit)" + QUALIFIER)) {
      return Optional.of(DetectedCommandPurpose.TEST);
    } else if (job.matches("(?:checks?|ci|verify|validate)" + QUALIFIER)) {
      return Optional.of(
          script.matches("(?s).*(?:test|jest|mocha|spec).*")
              ? DetectedCommandPurpose.TEST
              : DetectedCommandPurpose.LINT);
    }
    return Optional.of(DetectedCommandPurpose.BUILD)
        .filter(unused -> job.matches("(?:build|compile)" + QUALIFIER));
  }

  /**
   * Suggests a Make target or shell script that CI runs, unless it could not run in a worktree in
   * the same way as in CI.
   */
  static void offerFromCi(BuildUnit buildUnit, String name, String script, String command) {
    boolean needsEnvironment =
        buildUnit.folder.hasFileMatching("pyproject\\.toml|setup\\.py|requirements.*\\.txt")
            && NEEDS_ACTIVE_ENVIRONMENT.matcher(script).find();
    purposeOf(name, script)
        .filter(
            purpose ->
                whyUnsuitable(purpose, script).isEmpty()
                    && !needsEnvironment
                    && !CHANGES_THE_MACHINE.matcher(script).find())
        .ifPresent(purpose -> buildUnit.offerFromCi(purpose, Optional.of(command)));
  }

  /** Splits a script into its commands, leaving out those that do no work, such as {@code echo}. */
  static List<String> steps(String script) {
    return Stream.of(
            script.replaceAll("\\becho +(?:\"[^\"]*\"|'[^']*')", "echo").split("&&|\\|\\||[;\\n]"))
        .map(String::strip)
        .filter(NO_OP.asMatchPredicate().negate())
        .toList();
  }

  /**
   * Returns the reason why a script cannot be a gate, as the end of a sentence that begins with
   * "it".
   *
   * @param script the script's text, together with the text of all scripts that it calls
   */
  static Optional<String> whyUnsuitable(DetectedCommandPurpose purpose, String script) {
    List<String> steps = steps(script);
    if (steps.isEmpty()) {
      return Optional.of("is a placeholder");
    }
    if (steps.stream().anyMatch(WATCHES.asPredicate())) {
      return Optional.of("waits for changes, and never ends");
    }
    // A build is meant to write, and may well format what it has generated.
    boolean rewrites =
        purpose != DetectedCommandPurpose.BUILD
            && steps.stream()
                .anyMatch(
                    step ->
                        REWRITES.matcher(step).find()
                            || (FORMATTER.matcher(step).find()
                                && !CHECK_ONLY_OPTION.matcher(step).find()));
    return rewrites ? Optional.of("rewrites files") : Optional.empty();
  }

  /**
   * Returns the first of the named scripts that can be a gate. If none can, it adds a note that
   * tells the user why.
   */
  static Optional<String> firstSuitable(
      BuildDetectionFolder folder,
      String manifest,
      List<String> names,
      Function<String, Optional<String>> flaw) {
    Optional<String> fit = names.stream().filter(name -> flaw.apply(name).isEmpty()).findFirst();
    if (fit.isEmpty() && !names.isEmpty()) {
      folder
          .tree()
          .addNote(
              Strings.codeSpan(names.get(0))
                  + " of "
                  + folder.pathOf(manifest)
                  + " is not used as a gate, because it "
                  + flaw.apply(names.get(0)).orElseThrow()
                  + ".");
    }
    return fit;
  }

  /**
   * Returns a script's text, followed by the text of each script that it calls, directly or
   * indirectly.
   */
  static String expandedText(
      String name, Function<String, String> text, Function<String, Stream<String>> calls) {
    return reachableScripts(List.of(name), calls).stream().map(text).collect(joining("\n"));
  }

  /** Returns the named scripts, followed by those that they call, directly or indirectly. */
  static Set<String> reachableScripts(List<String> names, Function<String, Stream<String>> calls) {
    var seen = new LinkedHashSet<String>();
    var open = new ArrayDeque<>(names);
    while (!open.isEmpty()) {
      String next = open.remove();
      if (seen.add(next)) {
        calls.apply(next).forEach(open::add);
      }
    }
    return seen;
  }
}
