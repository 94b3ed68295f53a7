package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the output of {@code cargo test}. */
final class CargoTestParser {
  private static final Pattern TOTALS = Pattern.compile("test result: \\w+\\. \\d+ passed; .*");
  private static final Pattern TARGET =
      Pattern.compile(" +(?:Running (?:unittests )?|Doc-tests )(\\S+).*");
  private static final Pattern RESULT =
      Pattern.compile("(?:test )?(.+?) (?:\\.\\.\\.|---) (ok|FAILED|ignored)(?:, .*)?");
  private static final Pattern DETAILS = Pattern.compile("---- (.+) stdout ----");

  private CargoTestParser() {}

  static Optional<TestResults> parse(CommandOutputLines output) {
    if (!output.has(TOTALS)) {
      return Optional.empty();
    }
    var cases = new ArrayList<TestCaseResult>();
    var places = new HashMap<String, Integer>();
    String target = "";
    for (int at = 0; at < output.all().size(); at++) {
      Matcher header = TARGET.matcher(output.all().get(at));
      Matcher result = RESULT.matcher(output.all().get(at));
      Matcher details = DETAILS.matcher(output.all().get(at));
      if (header.matches()) {
        target = header.group(1) + " > ";
      } else if (result.matches()) {
        places.put(result.group(1).replace(" - should panic", ""), cases.size());
        // A doc test's name has its line number, which changes with any edit
        // above it, so that is removed.
        String name = target + result.group(1).replaceFirst(" \\(line \\d+\\)", "");
        cases.add(
            TestCaseResult.of(
                name,
                switch (result.group(2)) {
                  case "ok" -> Outcome.PASSED;
                  case "FAILED" -> Outcome.FAILED;
                  default -> Outcome.SKIPPED;
                }));
      } else if (details.matches() && places.containsKey(details.group(1))) {
        int place = places.get(details.group(1));
        if (cases.get(place).outcome() == Outcome.FAILED) {
          cases.set(
              place,
              TestCaseResult.failed(
                  cases.get(place).name(),
                  output.after(at, line -> !line.matches("---- .*|failures:|stack backtrace:"))));
        }
      }
    }
    return Optional.of(TestResults.fromTotals(cases, output.countRan(TOTALS)));
  }
}
