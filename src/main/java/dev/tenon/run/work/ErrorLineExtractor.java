package dev.tenon.run.work;

import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the lines in a failed command's output that best explain what went wrong. */
final class ErrorLineExtractor {
  // Passed tests, totals, banners, stack frames and a runner's status lines
  // do not explain the cause.
  private static final Pattern NOISE =
      Pattern.compile(
          "(?i)(?:ok |pass|[✓✔√]|# subtest|--- pass|at |[>$] |[=_-]{4}|traceback|npm (?:err|error)|failureType|make.*\\*\\*\\*"
              + "|\\W*(?:\\w+\\] )?(?:\\d+ (?:tests? )?(?:fail|pass|error|problem)|tests?(?: run| suites)?:|fail(?:ed|ures?)?:? \\(?(?:\\d|failures|errors)|build fail|failing tests))"
              + ".*|.*(?:\\.\\.\\. ok|\\bpassed\\b.{0,10})");
  // The best pattern comes first. A test's name ranks above an assertion's message, because
  // unrelated tests can have the same message.
  private static final List<Predicate<String>> ERROR_PATTERNS =
      Stream.of(
              "^(?!.*(?:[Aa]ssert|[Ee]xpect|FAIL)).*(?:[A-Za-z](?:Error|Exception)|\\bError|\\berror(?:\\[\\w+]| \\w+)?): .*\\w",
              "^(?:not ok |[✖✗×●] |(?:--- )?FAIL(?:ED)?:? )",
              "(?i)assert|expected|panic",
              "(?i)error|exception|fail|cannot|missing|not found|undefined")
          .map(regex -> Pattern.compile(regex).asPredicate())
          .toList();

  private ErrorLineExtractor() {}

  /** Returns up to two lines, the best first. If no line stands out, it returns the last line. */
  static List<String> extract(String output) {
    List<String> lines =
        output
            .lines()
            .map(Strings::oneLine)
            .filter(line -> !TextSimilarity.stems(line).isEmpty() && !NOISE.matcher(line).matches())
            .toList();
    List<String> errorLines =
        ERROR_PATTERNS.stream()
            .flatMap(kind -> lines.stream().filter(kind))
            .distinct()
            .limit(2)
            .toList();
    return errorLines.isEmpty()
        ? lines.subList(Math.max(0, lines.size() - 1), lines.size())
        : errorLines;
  }

  /**
   * Removes the parts of a line that vary between runs: the source position, test number and
   * duration.
   */
  static String normalize(String line) {
    return line.replaceFirst("^\\S+[:(]\\d+(?:[:,]\\d+)?\\)?:?\\s*", "")
        .replaceFirst("^(?:not ok \\d+ -|[✖✗×●]|--- FAIL:) ", "FAIL ")
        .replaceFirst("^E |^\\W+ ", "")
        .replaceAll(" \\([\\d.]+ ?m?s\\)", "");
  }
}
