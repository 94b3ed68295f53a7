package dev.tenon.detect;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Derives rules from the conventions that a project's code follows, such as its naming style. A
 * convention counts if at least four cases in five follow it.
 */
public final class ConventionDetector {
  private static final int MAX_FILES = 200;
  private static final int MIN_CASES = 3;
  private static final Pattern FUNCTION =
      Pattern.compile(
          "\\b(?:def|function|fn|fun|func) +_*(\\w+) *[(<]|\\bconst (\\w+) = (?:async )?\\(");
  private static final Pattern VARIABLE =
      Pattern.compile("\\b(?:let|var|val|const) +(?:mut +)?([a-z]\\w*) *[:=]");
  private static final Pattern TYPE =
      Pattern.compile("(?m)^\\h*(?:\\w+ ){0,3}(?:class|struct|interface) +(\\w+)");
  private static final Pattern OWN_ERROR =
      Pattern.compile("\\b(?:class|struct|enum|type) +(\\w+(?:Error|Exception))\\b");
  private static final Pattern THROWN =
      Pattern.compile("\\b(?:throw new|raise) +(?:\\w+\\.)*([A-Z]\\w*)");
  private static final Pattern OUTPUT =
      Pattern.compile(
          "\\b((?i:_?log(?:ger)?)\\.(?i:debug|info|warn|warning|error)f?)\\(|\\b(?:console\\.\\w+|print(?:ln|f)?|fmt\\.F?[pP]rint\\w*|Console\\.Write\\w*)\\(");
  private static final Pattern FIRST_INDENT = Pattern.compile("[{:(]\\n+(\\t| {2,4}+)[^\\s*]");
  private static final Pattern IMPORT =
      Pattern.compile("(?m)(?:\\bfrom |require\\()([\"'])[^\"'\\n]+\\1\\)?(;?)$");
  private static final String TOOL_FILES =
      "\\.editorconfig|\\.prettierrc.*|prettier\\.config\\..*|\\.eslintrc.*|eslint\\.config\\..*|biome\\.jsonc?|\\.?ruff\\.toml|\\.?rustfmt\\.toml|\\.rubocop\\.yml|\\.golangci\\..*|\\.clang-format|pint\\.json";

  private ConventionDetector() {}

  public static List<String> detectRules(ProjectTree whole, DetectedProject detectedProject) {
    ProjectTree tree = whole.without(detectedProject.sideProjects());
    var rules = new ArrayList<String>();
    for (TechnologyCatalog.Technology language : detectedProject.technologies()) {
      if (language.kind() == TechnologyCatalog.Kind.LANGUAGE) {
        List<String> files =
            SourceFileFinder.all(tree)
                .filter(path -> language.isIndicatedBy("file:" + SourceFileFinder.extension(path)))
                .toList();
        addStyleRules(tree, language.name(), files, rules);
        addErrorAndLogRules(
            !detectedProject.technologyNames(TechnologyCatalog.Kind.LOGGING).isEmpty(),
            sample(tree, files.stream().filter(path -> !SourceFileFinder.isTest(path)).toList()),
            language.name(),
            rules);
      }
    }
    List<String> runners = detectedProject.technologyNames(TechnologyCatalog.Kind.TESTING);
    // With two runners among the dependencies, nothing says which one a new test should use.
    if (runners.size() == 1 && SourceFileFinder.all(tree).anyMatch(SourceFileFinder::isTest)) {
      rules.add("Write tests with " + runners.get(0) + ", as the existing ones are.");
    }
    List<String> settings =
        new BuildDetectionFolder(tree, "")
            .find(TOOL_FILES)
            .filter(file -> !file.contains("/"))
            .map(Strings::codeSpan)
            .toList();
    if (!settings.isEmpty()) {
      rules.add("Follow the settings in " + String.join(", ", settings) + ".");
    }
    return rules;
  }

  private static void addStyleRules(
      ProjectTree tree, String language, List<String> files, List<String> rules) {
    List<String> texts = sample(tree, files);
    List<String> code = files.stream().filter(path -> !SourceFileFinder.isTest(path)).toList();
    dominantValue(
            code.stream()
                .map(path -> namingStyle(FileOperations.fileName(path).replaceFirst("\\..*", ""))))
        .ifPresent(style -> rules.add("Name " + language + " files in " + style + "."));
    for (var named :
        List.of(
            Map.entry("functions", FUNCTION),
            Map.entry("variables", VARIABLE),
            Map.entry("types", TYPE))) {
      dominantValue(
              findAll(texts, named.getValue())
                  .map(match -> namingStyle(match.group(match.group(1) == null ? 2 : 1))))
          .ifPresent(
              style -> rules.add("Name " + language + " " + named.getKey() + " in " + style + "."));
    }
    dominantValue(
            texts.stream()
                .flatMap(text -> FIRST_INDENT.matcher(text).results().limit(1))
                .map(
                    match ->
                        match.group(1).equals("\t") ? "tabs" : match.group(1).length() + " spaces"))
        .ifPresent(indent -> rules.add("Indent " + language + " with " + indent + "."));
    if (language.matches("(?:Type|Java)Script")) {
      dominantValue(
              findAll(texts, IMPORT)
                  .map(
                      match ->
                          (match.group(1).equals("'") ? "single" : "double")
                              + " quotes and "
                              + (match.group(2).isEmpty() ? "no " : "")
                              + "semicolons"))
          .ifPresent(manner -> rules.add("Write " + language + " with " + manner + "."));
    }
    List<String> tests = files.stream().filter(SourceFileFinder::isTest).toList();
    dominantValue(tests.stream().map(ConventionDetector::describeTestLocation))
        .ifPresent(
            place ->
                rules.add(
                    "Put "
                        + language
                        + " tests "
                        + place
                        + ", like "
                        + Strings.codeSpan(
                            tests.stream()
                                .filter(test -> describeTestLocation(test).equals(place))
                                .max(
                                    Comparator.comparing(
                                        test ->
                                            FileOperations.fileName(test)
                                                    .matches("(?i).*(?:test|spec)[s._].*")
                                                && !test.contains("conftest")))
                                .orElseThrow())
                        + "."));
  }

  /**
   * Reads files spread evenly over the list, so that the first folder does not dominate the sample.
   */
  private static List<String> sample(ProjectTree tree, List<String> files) {
    int step = 1 + files.size() / MAX_FILES;
    return IntStream.range(0, files.size())
        .filter(at -> at % step == 0)
        .mapToObj(at -> tree.text(files.get(at)))
        .toList();
  }

  /**
   * Adds rules about errors and logging. It is not enough that the project has its own error type
   * or a logger: most of the code must also use them.
   */
  private static void addErrorAndLogRules(
      boolean hasLogLibrary, List<String> texts, String language, List<String> rules) {
    Set<String> own =
        findAll(texts, OWN_ERROR).map(match -> match.group(1)).collect(Collectors.toSet());
    List<String> thrown = findAll(texts, THROWN).map(match -> match.group(1)).toList();
    if (isMostlyTrue(thrown.stream().map(own::contains))) {
      rules.add(
          "Report failures in "
              + language
              + " with the project's own error types, such as "
              + thrown.stream()
                  .filter(own::contains)
                  .distinct()
                  .limit(3)
                  .map(Strings::codeSpan)
                  .collect(joining(", "))
              + ".");
    }
    if (isMostlyTrue(
        findAll(texts, Pattern.compile("Errorf\\(.*\\berr\\b"))
            .map(match -> match.group().contains("%w")))) {
      rules.add("Return errors with their context, wrapped by `%w`.");
    }
    boolean hasLogger =
        hasLogLibrary || findAll(texts, Pattern.compile("\\bgetLogger\\(")).findAny().isPresent();
    if (hasLogger && isMostlyTrue(findAll(texts, OUTPUT).map(match -> match.group(1) != null))) {
      rules.add("In " + language + ", log through the logger, not by printing.");
    }
  }

  private static boolean isMostlyTrue(Stream<Boolean> cases) {
    return dominantValue(cases.map(String::valueOf)).equals(Optional.of("true"));
  }

  private static String describeTestLocation(String test) {
    Matcher folder = Pattern.compile("(?:^|/)((?:src/)?(?:tests?|spec|__tests__)/)").matcher(test);
    return folder.find()
        ? "under " + Strings.codeSpan(folder.group(1))
        : "beside the code that they test";
  }

  private static Stream<MatchResult> findAll(List<String> texts, Pattern pattern) {
    return texts.stream().flatMap(text -> pattern.matcher(text).results());
  }

  /**
   * Returns the naming style of a name, or "" if it is unclear, as for a single lower-case word.
   */
  private static String namingStyle(String name) {
    return name.matches("[a-z][a-z0-9]*-[a-z0-9-]+")
        ? "kebab-case"
        : name.matches("[a-z][a-z0-9]*_[a-z0-9_]+")
            ? "snake_case"
            : name.matches("[a-z][a-z0-9]*[A-Z][a-zA-Z0-9]*")
                ? "camelCase"
                : name.matches("[A-Z]+[a-z][a-zA-Z0-9]*") ? "PascalCase" : "";
  }

  private static Optional<String> dominantValue(Stream<String> cases) {
    List<String> knownCases = cases.filter(each -> !each.isEmpty()).toList();
    return knownCases.stream()
        .distinct()
        .filter(
            each ->
                knownCases.size() >= MIN_CASES
                    && Collections.frequency(knownCases, each) * 5 >= knownCases.size() * 4)
        .findFirst();
  }
}
