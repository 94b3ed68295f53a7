package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the Test Anything Protocol and the output of Node's spec reporter. In both formats, the
 * tests of a group are indented and come before the result of the group.
 */
final class TapParser {
  private static final Pattern TAP_PLAN = Pattern.compile("TAP version \\d+|1\\.\\.\\d+(?: #.*)?");
  private static final Pattern TAP_RESULT =
      Pattern.compile(
          " *(?<mark>ok|not ok)(?= |$)(?: (?<number>\\d+))?(?: -)? ?(?<name>.*?)(?: ?(?<!\\\\)# *(?:(?<skip>(?i:skip|todo))|time=).*)?");
  private static final Pattern SPEC_TOTAL = Pattern.compile("ℹ tests \\d+");
  private static final Pattern SPEC_RESULT =
      Pattern.compile(" *(?<mark>[✔✖﹣▶⚠]) (?<name>.*) \\((?<number>[\\d.]+)ms\\)(?<skip> # .*)?");
  private static final Pattern METADATA_LINE =
      Pattern.compile(
          " *(?:---|\\.\\.\\.|(?:duration_ms|type|failureType|code|name|operator|generatedMessage|signal):.*|error: \\|-?)");

  private record Nested(int depth, List<TestCaseResult> cases) {}

  private TapParser() {}

  static Optional<TestResults> parse(CommandOutputLines output) {
    return output.has(SPEC_TOTAL)
        ? Optional.of(read(output, SPEC_RESULT))
        : output.has(TAP_PLAN) ? Optional.of(read(output, TAP_RESULT)) : Optional.empty();
  }

  private static TestResults read(CommandOutputLines output, Pattern result) {
    Deque<Nested> finished = new ArrayDeque<>();
    boolean inRecap = false;
    for (int at = 0; at < output.all().size(); at++) {
      String text = output.all().get(at);
      // Node repeats the failed tests at the end, without their groups. That part is skipped until
      // the output of another run begins.
      inRecap = text.equals("✖ failing tests:") || (inRecap && !text.matches("(?:> |[✔▶]).*"));
      Matcher line = result.matcher(text);
      if (inRecap || !line.matches()) {
        continue;
      }
      TestCaseResult own = testCase(line, output, at);
      var cases = new ArrayList<TestCaseResult>();
      while (!finished.isEmpty() && finished.getLast().depth > CommandOutputLines.indent(text)) {
        cases.addAll(0, finished.removeLast().cases);
      }
      cases.replaceAll(inner -> inner.withGroup(own.name()));
      if (cases.isEmpty()
          || (own.outcome() == Outcome.FAILED
              && cases.stream().noneMatch(inner -> inner.outcome() == Outcome.FAILED))) {
        cases.add(own);
      }
      finished.add(new Nested(CommandOutputLines.indent(text), cases));
    }
    return TestResults.fromFullList(
        finished.stream().flatMap(each -> each.cases.stream()).toList());
  }

  private static TestCaseResult testCase(Matcher line, CommandOutputLines output, int at) {
    String name =
        line.group("name").isBlank()
            ? "test " + line.group("number")
            : line.group("name").replace("\\#", "#");
    if (line.group("skip") != null) {
      return TestCaseResult.of(name, Outcome.SKIPPED);
    }
    if (!line.group("mark").equals("not ok") && !line.group("mark").equals("✖")) {
      return TestCaseResult.of(name, Outcome.PASSED);
    }
    Stream<String> comments =
        output.after(at, next -> next.startsWith("# ") && !next.startsWith("# Subtest"));
    return TestCaseResult.failed(
        name,
        Stream.concat(output.nested(at), comments)
            .takeWhile(next -> !next.strip().startsWith("stack:"))
            .filter(METADATA_LINE.asMatchPredicate().negate()));
  }
}
