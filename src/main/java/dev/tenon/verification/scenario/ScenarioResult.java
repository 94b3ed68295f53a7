package dev.tenon.verification.scenario;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.Scenario;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;

/**
 * The result of a scenario.
 *
 * @param byHand whether a person must supply the result, or has supplied it
 * @param detail what was observed, or why Tenon could not run the scenario
 * @param screenshot a path relative to the project's root, or ""
 */
@StoredAs("Tried")
public record ScenarioResult(
    Scenario scenario,
    Outcome outcome,
    boolean byHand,
    String detail,
    String screenshot,
    List<String> console) {
  @StoredAs("Outcome")
  public enum Outcome {
    PASSED,
    FAILED,
    SKIPPED,
    OPEN
  }

  /** Returns the result of a scenario that is waiting for a person to try it. */
  public static ScenarioResult open(Scenario scenario, String why) {
    return new ScenarioResult(scenario, Outcome.OPEN, true, why, "", List.of());
  }

  public ScenarioResult withManualResult(Outcome answer, String remark) {
    return new ScenarioResult(scenario, answer, true, remark, "", List.of());
  }

  public Scenario.Method method() {
    return byHand ? Scenario.Method.MANUAL : scenario.method();
  }

  /** Returns everything that was observed: the detail, and any errors in the browser's console. */
  public String observations() {
    return Stream.concat(Stream.of(detail), console.stream().map(error -> "console: " + error))
        .filter(line -> !line.isBlank())
        .collect(joining("\n"));
  }
}
