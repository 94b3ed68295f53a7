package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the output of {@code go test}. Without {@code -v}, that output names only the failed tests.
 */
final class GoTestParser {
  private static final Pattern PACKAGE = Pattern.compile("(ok|FAIL) *\t(\\S+)[\t ].*");
  private static final Pattern RESULT = Pattern.compile(" *--- (PASS|FAIL|SKIP): (\\S+) \\(.*");
  private static final Pattern STARTED = Pattern.compile("=== (?:RUN|CONT|NAME) +(\\S+)");

  private GoTestParser() {}

  static Optional<TestResults> parse(CommandOutputLines output) {
    if (!output.has(PACKAGE)) {
      return Optional.empty();
    }
    var cases = new ArrayList<TestCaseResult>();
    var ofPackage = new ArrayList<TestCaseResult>();
    var printed = new HashMap<String, List<String>>();
    for (int at = 0; at < output.all().size(); at++) {
      Matcher started = STARTED.matcher(output.all().get(at));
      Matcher result = RESULT.matcher(output.all().get(at));
      Matcher end = PACKAGE.matcher(output.all().get(at));
      if (started.matches()) {
        output
            .nested(at)
            .forEach(printed.computeIfAbsent(started.group(1), name -> new ArrayList<>())::add);
      } else if (result.matches()) {
        String name = result.group(2);
        ofPackage.add(
            result.group(1).equals("FAIL")
                ? TestCaseResult.failed(
                    name,
                    Stream.concat(
                        printed.getOrDefault(name, List.of()).stream(), output.nested(at)))
                : TestCaseResult.of(
                    name, result.group(1).equals("PASS") ? Outcome.PASSED : Outcome.SKIPPED));
      } else if (end.matches()) {
        ofPackage.forEach(test -> cases.add(test.withGroup(end.group(2))));
        if (end.group(1).equals("FAIL")
            && ofPackage.stream().noneMatch(test -> test.outcome() == Outcome.FAILED)) {
          // The package did not compile, or its test binary crashed.
          cases.add(
              TestCaseResult.failed(
                  end.group(2),
                  output.all().stream()
                      .filter(line -> line.matches("\\S+\\.go:\\d+.*|panic: .*"))));
        }
        ofPackage.clear();
        printed.clear();
      }
    }
    return Optional.of(
        output.has(STARTED)
            ? TestResults.fromFullList(cases)
            : TestResults.fromTotals(cases, TestResults.UNKNOWN));
  }
}
