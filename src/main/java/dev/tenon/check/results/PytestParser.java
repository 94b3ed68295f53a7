package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the summary that pytest prints, and the output of Python's unittest. */
final class PytestParser {
  private static final Pattern TOTALS =
      Pattern.compile(
          "(?:=+ )?(?:no tests ran|\\d+ \\w+(?:, \\d+ \\w+(?: \\w+)?)*) in [\\d.]+(?:s| seconds)(?: \\([\\d:]+\\))?(?: =+)?");
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(PASSED|FAILED|ERROR) (\\S+\\.\\w+(?:::[^\\[ ]+(?:\\[.*?](?= - |$))?)?)(?: - (.*))?");
  private static final Pattern SECTION =
      Pattern.compile("_+ (?:ERROR (?:collecting|at \\w+ of) )?(.+?) _+");
  private static final Pattern UNITTEST_TOTAL =
      Pattern.compile("Ran (\\d{1,9}) tests? in [\\d.]+s");
  private static final Pattern UNITTEST_FAILURE = Pattern.compile("(?:FAIL|ERROR): (\\w+ \\(.+)");

  private PytestParser() {}

  static Optional<TestResults> parsePytest(CommandOutputLines output) {
    if (!output.has(TOTALS)) {
      return Optional.empty();
    }
    Map<String, List<String>> errors = errorsByTest(output);
    var cases = new LinkedHashMap<String, TestCaseResult>();
    output
        .matching(SUMMARY)
        .forEach(
            line -> {
              String name = line.group(2);
              if (line.group(1).equals("PASSED")) {
                cases.putIfAbsent(name, TestCaseResult.of(name, Outcome.PASSED));
              } else {
                // The summary cuts the message at the terminal's width, so the
                // full message is preferred.
                List<String> whole =
                    errors.getOrDefault(
                        name.replaceFirst("^.*?::", "").replace("::", "."), List.of());
                cases.put(
                    name,
                    TestCaseResult.failed(
                        name, whole.isEmpty() ? Stream.ofNullable(line.group(3)) : whole.stream()));
              }
            });
    return Optional.of(
        TestResults.fromTotals(List.copyOf(cases.values()), output.countRan(TOTALS)));
  }

  static Optional<TestResults> parseUnittest(CommandOutputLines output) {
    if (!output.has(UNITTEST_TOTAL)) {
      return Optional.empty();
    }
    var cases = new ArrayList<TestCaseResult>();
    for (int at = 0; at < output.all().size(); at++) {
      Matcher failure = UNITTEST_FAILURE.matcher(output.all().get(at));
      if (failure.matches()) {
        cases.add(
            TestCaseResult.failed(
                failure.group(1),
                output
                    .after(at, line -> !line.matches("=====+|Ran \\d+ .*"))
                    .filter(line -> !line.matches("-----+|Traceback .*|  .*"))));
      }
    }
    return Optional.of(
        TestResults.fromTotals(
            cases,
            output
                .matching(UNITTEST_TOTAL)
                .mapToInt(line -> Integer.parseInt(line.group(1)))
                .sum()));
  }

  private static Map<String, List<String>> errorsByTest(CommandOutputLines output) {
    var errors = new HashMap<String, List<String>>();
    List<String> current = new ArrayList<>();
    for (String line : output.all()) {
      Matcher section = SECTION.matcher(line);
      if (section.matches() && !line.startsWith("_ _")) {
        current = new ArrayList<>();
        errors.put(section.group(1), current);
      } else if (line.startsWith("E ")) {
        current.add(line.substring(1));
      }
    }
    return errors;
  }
}
