package dev.tenon.verification.scenario;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.Scenario;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a scenario ended.
 *
 * @param byHand whether that is a person's to say
 * @param detail what was seen, or why Tenon could not play it
 * @param screenshot a path from the project's root, or ""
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

  /** One that waits for a person. */
  public static ScenarioResult open(Scenario scenario, String why) {
    return new ScenarioResult(scenario, Outcome.OPEN, true, why, "", List.of());
  }

  public ScenarioResult answered(Outcome answer, String remark) {
    return new ScenarioResult(scenario, answer, true, remark, "", List.of());
  }

  public Scenario.Method method() {
    return byHand ? Scenario.Method.MANUAL : scenario.method();
  }

  /** All that was seen. */
  public String account() {
    return Stream.concat(Stream.of(detail), console.stream().map(error -> "console: " + error))
        .filter(line -> !line.isBlank())
        .collect(joining("\n"));
  }
}
