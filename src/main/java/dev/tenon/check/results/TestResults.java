package dev.tenon.check.results;

import dev.tenon.check.results.TestCaseResult.Outcome;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The test results that one command has reported.
 *
 * @param cases the tests that the command named. Many runners name only the tests that fail.
 * @param ran how many tests passed or failed, or {@link #UNKNOWN}
 * @param listsAll whether {@code cases} has every test that ran
 * @param failureLines if the command failed, the lines of its output that report a failure
 * @param timedOut whether the command was ended before it finished
 */
public record TestResults(
    List<TestCaseResult> cases,
    int ran,
    boolean listsAll,
    List<String> failureLines,
    boolean timedOut) {
  /** The value of {@code ran} when the output has an unknown format or no totals. */
  public static final int UNKNOWN = -1;

  public static final TestResults NONE = new TestResults(List.of(), UNKNOWN, false);
  private static final String TIMED_OUT = "The command timed out.";

  /** Older records have no {@code timedOut} field, and have this among their failure lines. */
  private static final String LEGACY_TIMED_OUT = "The command timed out.";

  private static final int MOST_DESCRIBED = 10;
  private static final Pattern VALUE = Pattern.compile("[\\p{XDigit}:.-]*\\d[\\p{XDigit}:.-]*");

  TestResults(List<TestCaseResult> cases, int ran, boolean listsAll) {
    this(cases, ran, listsAll, List.of(), false);
  }

  /** Creates the results of a runner that names every test. */
  static TestResults fromFullList(List<TestCaseResult> cases) {
    return new TestResults(cases, countRan(cases), true);
  }

  /** Creates the results of a runner that prints totals and may name only some of the tests. */
  static TestResults fromTotals(List<TestCaseResult> cases, int ran) {
    return new TestResults(cases, ran, ran != UNKNOWN && countRan(cases) >= ran);
  }

  /** Combines the results of two runners that were started by the same command. */
  TestResults combine(TestResults other) {
    return new TestResults(
        Stream.concat(cases.stream(), other.cases.stream()).toList(),
        ran == UNKNOWN || other.ran == UNKNOWN ? UNKNOWN : ran + other.ran,
        listsAll && other.listsAll);
  }

  TestResults withGroup(String group) {
    return new TestResults(
        cases.stream().map(test -> test.withGroup(group)).toList(),
        ran,
        listsAll,
        failureLines,
        timedOut);
  }

  public List<TestCaseResult> failed() {
    return cases.stream().filter(test -> test.outcome() == Outcome.FAILED).toList();
  }

  public List<String> failedNames() {
    return failed().stream().map(TestCaseResult::name).toList();
  }

  /**
   * Compares two failed runs of a command, and returns the failed tests that {@code base} does not
   * have. If no failed test is named, it compares the failure lines instead.
   */
  public List<String> newFailures(TestResults base) {
    List<String> lines = FailureLineFinder.findAdded(base.failureLines, failureLines);
    boolean newTimeout = timedOut && !base.timedOut;
    if (failed().isEmpty()) {
      return lines.isEmpty() && !newTimeout && !base.failed().isEmpty()
          ? List.of("the command fails although no test fails")
          : withTimeoutLine(lines.stream(), newTimeout).toList();
    }
    List<String> tests = without(failedNames(), base.failedNames());
    // A script may run a known runner and then its own tests, which appear only as failure lines.
    return tests.isEmpty()
        ? withTimeoutLine(lines.stream().filter(FailureLineFinder::isBareVerdict), newTimeout)
            .filter(
                line ->
                    failedNames().stream()
                        .noneMatch(name -> name.contains(line.substring(line.indexOf(' ') + 1))))
            .toList()
        : tests;
  }

  private static Stream<String> withTimeoutLine(Stream<String> lines, boolean timedOut) {
    return timedOut ? Stream.concat(lines, Stream.of(TIMED_OUT)) : lines;
  }

  /**
   * Returns the tests that ran in {@code base} but not in this run. The list is empty unless {@code
   * base} names all its tests, and this run either does so too or reports no tests at all.
   */
  public List<String> missingSince(TestResults base) {
    if (!base.listsAll || !(listsAll || (ran == UNKNOWN && cases.isEmpty()))) {
      return List.of();
    }
    // A test's name may contain a random value or an address that differs in each run.
    var renamed =
        new ArrayList<>(
            without(namesThatRan(), base.namesThatRan()).stream()
                .map(TestResults::withoutValues)
                .toList());
    return without(base.namesThatRan(), namesThatRan()).stream()
        .filter(name -> !renamed.remove(withoutValues(name)))
        .toList();
  }

  public List<String> namesThatRan() {
    return Stream.concat(names(Outcome.PASSED).stream(), failedNames().stream()).toList();
  }

  private static String withoutValues(String name) {
    return VALUE.matcher(name).replaceAll("#");
  }

  /** Returns a copy that contains only the failed tests with these names. */
  public TestResults withOnlyFailures(Collection<String> names) {
    return new TestResults(
        failed().stream().filter(test -> names.contains(test.name())).toList(),
        ran,
        false,
        failureLines,
        timedOut);
  }

  /**
   * Summarises a failure for a person or an agent in about {@code maxLength} characters. The
   * summary lists the failed tests with their messages. If no test is named, it has the failure
   * lines and the end of the output.
   */
  public String describeFailure(String output, int maxLength) {
    List<TestCaseResult> failed = failed();
    if (failed.isEmpty()) {
      String end = Strings.tail(output, maxLength / 2);
      String earlier =
          withTimeoutLine(failureLines.stream(), timedOut)
              .filter(line -> !Strings.oneLine(end).contains(line))
              .limit(MOST_DESCRIBED)
              .collect(Collectors.joining("\n"));
      return output.length() <= maxLength || earlier.isEmpty()
          ? Strings.tail(output, maxLength)
          : Strings.head(earlier, maxLength / 3) + "\n\nThe end of the output:\n" + end;
    }
    var text = new StringBuilder();
    int shown = 0;
    for (TestCaseResult test : failed) {
      String entry = "FAIL " + test.name() + "\n" + test.message().indent(4);
      if (shown > 0
          && (shown == MOST_DESCRIBED || text.length() + entry.length() > maxLength - 40)) {
        break;
      }
      text.append(entry);
      shown++;
    }
    if (shown < failed.size()) {
      text.append("There are ").append(failed.size() - shown).append(" more.");
    } else if (failed.stream().allMatch(test -> test.message().isBlank())) {
      text.append("\n").append(Strings.tail(output, maxLength / 2));
    }
    return text.toString().stripTrailing();
  }

  public Json json() {
    return new Json()
        .put("passed", names(Outcome.PASSED))
        .put("skipped", names(Outcome.SKIPPED))
        .put(
            "failed",
            Json.lazyList(
                failed(),
                test -> new Json().put("name", test.name()).put("message", test.message())))
        .put("ran", ran)
        .put("listsAll", listsAll)
        .put("failureLines", failureLines)
        .put("timedOut", timedOut);
  }

  public static TestResults from(Json json) {
    var cases = new ArrayList<TestCaseResult>();
    json.strings("passed").forEach(name -> cases.add(TestCaseResult.of(name, Outcome.PASSED)));
    json.strings("skipped").forEach(name -> cases.add(TestCaseResult.of(name, Outcome.SKIPPED)));
    json.objects("failed")
        .forEach(
            test ->
                cases.add(
                    new TestCaseResult(
                        test.string("name"), Outcome.FAILED, test.string("message"))));
    var lines = new ArrayList<>(json.strings("failureLines"));
    boolean timedOut =
        json.has("timedOut") ? json.flag("timedOut") : lines.remove(LEGACY_TIMED_OUT);
    return new TestResults(
        cases,
        json.has("ran") ? (int) json.number("ran") : UNKNOWN,
        json.flag("listsAll"),
        List.copyOf(lines),
        timedOut);
  }

  /**
   * Subtracts one list from another. Two tests may have the same name, so each element of {@code
   * others} removes only one occurrence.
   */
  static List<String> without(List<String> names, List<String> others) {
    var left = new HashMap<String, Integer>();
    others.forEach(name -> left.merge(name, 1, Integer::sum));
    return names.stream().filter(name -> left.merge(name, -1, Integer::sum) < 0).toList();
  }

  private List<String> names(Outcome outcome) {
    return cases.stream()
        .filter(test -> test.outcome() == outcome)
        .map(TestCaseResult::name)
        .toList();
  }

  private static int countRan(List<TestCaseResult> cases) {
    return (int) cases.stream().filter(test -> test.outcome() != Outcome.SKIPPED).count();
  }
}
