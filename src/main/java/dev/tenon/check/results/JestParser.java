package dev.tenon.check.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the output of Jest and of Vitest. By default, both name only the tests that fail. */
final class JestParser {
  private static final Pattern JEST_TOTALS = Pattern.compile("Tests: +(?:\\d+ \\w+, )*\\d+ total");
  private static final Pattern JEST_FILE =
      Pattern.compile(" ?(?:PASS|FAIL) +(.+?)(?: \\([\\d.]+ ?m?s.*\\))?");
  private static final Pattern JEST_FAILURE = Pattern.compile("  ● (?!Console$)(.+)");
  private static final Pattern VITEST_TOTALS =
      Pattern.compile(" +Tests {2}(?:no tests|\\d+ \\w+.*\\(\\d+\\))");
  private static final Pattern VITEST_FAILURE = Pattern.compile(" FAIL +(.+?)(?: \\[ .* ])?");

  private JestParser() {}

  static Optional<TestResults> parseJest(CommandOutputLines output) {
    if (!output.has(JEST_TOTALS)) {
      return Optional.empty();
    }
    // With many files, Jest prints each failure a second time at the end.
    var failed = new LinkedHashMap<String, TestCaseResult>();
    String file = "";
    for (int at = 0; at < output.all().size(); at++) {
      Matcher header = JEST_FILE.matcher(output.all().get(at));
      Matcher failure = JEST_FAILURE.matcher(output.all().get(at));
      if (header.matches()) {
        file = header.group(1);
      } else if (failure.matches()) {
        String name = file + " > " + failure.group(1).replace(" › ", " > ");
        failed.putIfAbsent(
            name,
            TestCaseResult.failed(
                name, output.nested(at).filter(line -> !line.matches(" +(?:\\d+ )?\\|.*"))));
      }
    }
    return Optional.of(
        new TestResults(List.copyOf(failed.values()), output.countRan(JEST_TOTALS), false));
  }

  static Optional<TestResults> parseVitest(CommandOutputLines output) {
    if (!output.has(VITEST_TOTALS)) {
      return Optional.empty();
    }
    var failed = new LinkedHashMap<String, TestCaseResult>();
    for (int at = 0; at < output.all().size(); at++) {
      Matcher failure = VITEST_FAILURE.matcher(output.all().get(at));
      if (failure.matches()) {
        // Vitest lists tests that fail in the same way together, above their shared message.
        Stream<String> message =
            output
                .after(at, line -> !line.startsWith("⎯") && !line.startsWith(" ❯ "))
                .dropWhile(VITEST_FAILURE.asMatchPredicate());
        failed.putIfAbsent(failure.group(1), TestCaseResult.failed(failure.group(1), message));
      }
    }
    return Optional.of(
        new TestResults(List.copyOf(failed.values()), output.countRan(VITEST_TOTALS), false));
  }
}
