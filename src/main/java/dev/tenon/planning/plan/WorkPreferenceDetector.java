package dev.tenon.planning.plan;

import dev.tenon.git.Repository;
import dev.tenon.model.GeneratedCodeLoggingLevel;
import dev.tenon.model.TestFileRecognizer;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.model.WorkPreferences;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.ProjectRules;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the preferences for tests, logging and docs from a project's rules and files. */
final class WorkPreferenceDetector {
  private static final String NEVER = "(?:do not|don't|never) ";

  // Patterns must match a whole clause, so that "do not write tests that use the network" does not
  // mean "no tests".
  private static final Map<String, TestTimingPreference> TESTS =
      Map.of(
          "(?:(?:write|add) no|no|" + NEVER + "(?:write|add)) (?:new )?tests",
          TestTimingPreference.NONE,
          "(?:write )?(?:the |a )?tests? (?:first|before (?:the )?(?:code|implementation))|(?:use|follow|practi[cs]e) (?:tdd|test-driven development)",
          TestTimingPreference.FIRST,
          "(?:write )?(?:the )?tests (?:last|afterwards|after (?:the )?(?:code|implementation))",
          TestTimingPreference.AFTER);
  private static final Map<String, GeneratedCodeLoggingLevel> LOGGING =
      Map.of(
          "(?:log only|only log) (?:warnings and )?errors(?: and warnings)?|(?:use |keep )?(?:minimal logging|logging minimal)",
              GeneratedCodeLoggingLevel.MINIMAL,
          "(?:use )?verbose logging|log (?:verbosely|everything(?: at debug level)?)",
              GeneratedCodeLoggingLevel.VERBOSE);
  private static final Map<String, Boolean> DOCS =
      Map.of(
          "(?:write no|" + NEVER + "(?:write|update)) (?:the )?(?:docs|documentation)",
          false,
          "update (?:the )?(?:docs|documentation)(?: with .*)?|keep (?:the )?(?:docs|documentation) (?:up to date|current)",
          true);

  private static final List<String> CODE =
      List.of(
          "c", "cc", "cpp", "cs", "dart", "ex", "gd", "go", "java", "js", "jsx", "kt", "mjs", "php",
          "py", "rb", "rs", "scala", "sh", "swift", "ts", "tsx");
  private static final Pattern DOCUMENT = Pattern.compile("(?i)(?:^|/)(?:readme[^/]*$|docs?/)");
  private static final String LOG_CALL =
      "(log|logger|logging|tracing)(\\.|::|->)(log)?(debug|info|warn|error|trace|print|getlogger)|(debug|info|warn)!\\(";

  private WorkPreferenceDetector() {}

  /** Returns the preferences that the project-wide rules state explicitly. The last rule wins. */
  static WorkPreferences fromRules(ProjectRules rules) {
    List<String> clauses =
        rules.all().stream()
            .filter(rule -> rule.file().paths().isEmpty())
            .flatMap(rule -> Stream.of(rule.text().toLowerCase(Locale.ROOT).split("[.;:!]")))
            .map(clause -> clause.strip().replaceFirst("^(?:we )?(?:always )?", ""))
            .toList();
    return new WorkPreferences(last(clauses, TESTS), last(clauses, LOGGING), last(clauses, DOCS));
  }

  private static <T> @Nullable T last(List<String> clauses, Map<String, T> meanings) {
    return clauses.stream()
        .flatMap(
            clause ->
                meanings.entrySet().stream().filter(meaning -> clause.matches(meaning.getKey())))
        .map(Map.Entry::getValue)
        .reduce((earlier, later) -> later)
        .orElse(null);
  }

  /**
   * Infers the preferences from the existing code. A project without code gets tests, logging and
   * docs.
   */
  static WorkPreferences inferFromCode(Project project) {
    List<String> files =
        project.findRepository().stream()
            .flatMap(repository -> repository.files().stream())
            .flatMap(path -> project.fromGitIfInside(path).stream())
            .filter(path -> !path.startsWith("."))
            .toList();
    if (files.stream()
        .noneMatch(path -> CODE.contains(path.substring(path.lastIndexOf('.') + 1)))) {
      return new WorkPreferences(
          TestTimingPreference.FIRST, GeneratedCodeLoggingLevel.STANDARD, true);
    }
    // Some languages keep tests inside the source files, so also look for a gate that runs tests.
    boolean tested =
        files.stream().anyMatch(TestFileRecognizer::isTest)
            || project.config().gates().stream().anyMatch(gate -> gate.contains("test"));
    return new WorkPreferences(
        tested ? TestTimingPreference.FIRST : TestTimingPreference.PLANNED,
        usesLogging(project.repository(), project.prefix())
            ? GeneratedCodeLoggingLevel.STANDARD
            : GeneratedCodeLoggingLevel.MINIMAL,
        files.stream().anyMatch(path -> DOCUMENT.matcher(path).find()));
  }

  private static boolean usesLogging(Repository repository, String prefix) {
    return repository
        .git()
        .tryRun(
            Stream.concat(
                    Stream.of("grep", "-qIiE", LOG_CALL, "--"),
                    CODE.stream().map(extension -> prefix + "*." + extension))
                .toArray(String[]::new))
        .ok();
  }
}
