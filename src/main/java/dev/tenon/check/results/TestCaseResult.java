package dev.tenon.check.results;

import dev.tenon.system.Strings;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One test, as a runner reported it.
 *
 * @param message the failure message, or ""
 */
public record TestCaseResult(String name, Outcome outcome, String message) {
  private static final int LONGEST_MESSAGE = 600;
  private static final int MOST_MESSAGE_LINES = 8;
  private static final Pattern STACK_FRAME =
      Pattern.compile("at \\S.*|\\d+: \\S+|stack backtrace:|note: .*RUST_BACKTRACE.*");

  /** How a test ended. */
  public enum Outcome {
    PASSED,
    FAILED,
    SKIPPED
  }

  static TestCaseResult of(String name, Outcome outcome) {
    return new TestCaseResult(name, outcome, "");
  }

  /** Creates a failed test. Its message is the first few of these lines, without stack frames. */
  static TestCaseResult failed(String name, Stream<String> lines) {
    List<String> messageLines =
        lines
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !STACK_FRAME.matcher(line).matches())
            .limit(MOST_MESSAGE_LINES)
            .toList();
    return new TestCaseResult(
        name, Outcome.FAILED, Strings.head(String.join("\n", messageLines), LONGEST_MESSAGE));
  }

  TestCaseResult withGroup(String group) {
    return new TestCaseResult(group + " > " + name, outcome, message);
  }
}
