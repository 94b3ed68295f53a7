package dev.tenon.feature;

import dev.tenon.system.StoredAs;
import java.util.List;

/**
 * A test of a feature from a user's point of view.
 *
 * @param steps shell commands, browser steps, or instructions for a person
 * @param data the values that a person should use in a manual scenario
 * @param expected the result that must be observed
 */
@StoredAs("Scenario")
public record Scenario(
    String id,
    String title,
    Case kind,
    Method method,
    List<String> covers,
    boolean critical,
    List<String> steps,
    List<String> data,
    String expected) {
  /** Whether the scenario tests the happy path, an edge case or an integration. */
  @StoredAs("Case")
  public enum Case {
    HAPPY,
    EDGE,
    INTEGRATION
  }

  /** How the scenario is run: as a command, in a browser or by a person. */
  @StoredAs("Method")
  public enum Method {
    COMMAND,
    BROWSER,
    MANUAL
  }

  public String label() {
    return id + " " + title;
  }
}
