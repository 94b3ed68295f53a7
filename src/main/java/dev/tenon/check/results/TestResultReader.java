package dev.tenon.check.results;

import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Extracts test results from a command's output and from the report files that it has written. */
final class TestResultReader {
  /** How many characters of a command's output are read. */
  static final int LONGEST_OUTPUT = 4 << 20;

  private static final int LONGEST_LINE = 2000;
  private static final List<Function<CommandOutputLines, Optional<TestResults>>> PARSERS =
      List.of(
          TapParser::parse,
          JestParser::parseJest,
          JestParser::parseVitest,
          PytestParser::parsePytest,
          PytestParser::parseUnittest,
          CargoTestParser::parse,
          GoTestParser::parse);

  private TestResultReader() {}

  /** Returns the variables that make a runner list all its tests. They affect only its output. */
  static Map<String, String> variables(EnvironmentVariables environment) {
    return Map.of(
        "PYTEST_ADDOPTS", (environment.get("PYTEST_ADDOPTS").orElse("") + " -rpfE").strip());
  }

  /**
   * Reads the results of one command.
   *
   * @param top the worktree's folder. It is removed from paths, so that results from two worktrees
   *     can be compared.
   * @param reports the XML files that the command has written
   * @param hideSecrets masks secrets in the text of the reports. The output is already masked.
   */
  static TestResults read(
      ShellJob.Result result, Path top, List<Path> reports, UnaryOperator<String> hideSecrets) {
    UnaryOperator<String> relative =
        text -> text.replace(FileOperations.realPath(top) + "/", "").replace(top + "/", "");
    UnaryOperator<String> clean =
        text -> relative.apply(hideSecrets.apply(Strings.printable(text)));
    var output =
        new CommandOutputLines(
            relative
                .apply(result.output())
                .lines()
                .filter(line -> line.length() > 1)
                .map(line -> Strings.head(line, LONGEST_LINE).stripTrailing())
                .toList());
    List<TestCaseResult> reported =
        reports.stream()
            .flatMap(file -> JUnitXmlParser.parse(file).stream())
            .map(
                test ->
                    new TestCaseResult(
                        clean.apply(test.name()), test.outcome(), clean.apply(test.message())))
            .toList();
    TestResults tests = merge(reported, output);
    List<String> failureLines = result.ok() ? List.of() : FailureLineFinder.find(output.all());
    boolean wholeOutput = result.output().length() < LONGEST_OUTPUT;
    return new TestResults(
        tests.cases(),
        tests.ran(),
        tests.listsAll() && (wholeOutput || !reported.isEmpty()),
        failureLines,
        !result.cutShort().isEmpty());
  }

  private static TestResults merge(List<TestCaseResult> reported, CommandOutputLines output) {
    Optional<TestResults> printed =
        Stream.concat(
                parse(output).or(() -> parseByPackage(output)).stream(),
                reported.isEmpty()
                    ? MavenGradleTestOutputParser.parse(output).stream()
                    : Stream.empty())
            .reduce(TestResults::combine);
    if (reported.isEmpty()) {
      return printed.orElse(TestResults.NONE);
    }
    TestResults fromReports = TestResults.fromFullList(reported);
    // The output and the reports usually describe the same tests. If their counts differ, a
    // second runner has run too.
    return printed
        .filter(
            other ->
                other.ran() != fromReports.ran()
                    || other.failed().size() > fromReports.failed().size())
        .map(fromReports::combine)
        .orElse(fromReports);
  }

  private static Optional<TestResults> parse(CommandOutputLines output) {
    return PARSERS.stream()
        .flatMap(parser -> parser.apply(output).stream())
        .reduce(TestResults::combine);
  }

  private static Optional<TestResults> parseByPackage(CommandOutputLines output) {
    return output.byPackage().entrySet().stream()
        .flatMap(
            part ->
                parse(part.getValue()).map(results -> results.withGroup(part.getKey())).stream())
        .reduce(TestResults::combine);
  }
}
