package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.util.ArrayList;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the console output of Maven and Gradle, for a build that leaves no JUnit XML. */
final class MavenGradleTestOutputParser {
  private static final Pattern MAVEN_TOTALS =
      Pattern.compile(
          "(?:\\[\\w+] )?Tests run: (\\d{1,9}), Failures: \\d+, Errors: \\d+, Skipped: (\\d{1,9})(?:, Flakes: \\d+)?");
  private static final Pattern MAVEN_FAILURE =
      Pattern.compile(
          "(?:\\[ERROR] )?(?!Tests run:|\\[)(\\S.*?)(?: --| ) Time elapsed: .*<<< (?:FAILURE|ERROR)!");
  private static final Pattern GRADLE_RESULT =
      Pattern.compile("(\\w\\S* > .+) (PASSED|FAILED|SKIPPED)");

  private MavenGradleTestOutputParser() {}

  static Optional<TestResults> parse(CommandOutputLines output) {
    var cases = new ArrayList<TestCaseResult>();
    for (int at = 0; at < output.all().size(); at++) {
      Matcher maven = MAVEN_FAILURE.matcher(output.all().get(at));
      Matcher gradle = GRADLE_RESULT.matcher(output.all().get(at));
      if (maven.matches()) {
        cases.add(
            TestCaseResult.failed(
                maven.group(1),
                output.after(
                    at, line -> !line.startsWith("[") && !MAVEN_FAILURE.matcher(line).matches())));
      } else if (gradle.matches()) {
        Outcome outcome = Outcome.valueOf(gradle.group(2));
        cases.add(
            outcome == Outcome.FAILED
                ? TestCaseResult.failed(gradle.group(1), output.nested(at))
                : TestCaseResult.of(gradle.group(1), outcome));
      }
    }
    if (output.has(MAVEN_TOTALS)) {
      return Optional.of(
          TestResults.fromTotals(
              cases,
              output
                  .matching(MAVEN_TOTALS)
                  .mapToInt(
                      line -> Integer.parseInt(line.group(1)) - Integer.parseInt(line.group(2)))
                  .sum()));
    }
    return cases.isEmpty()
        ? Optional.empty()
        : Optional.of(TestResults.fromTotals(cases, TestResults.UNKNOWN));
  }
}
