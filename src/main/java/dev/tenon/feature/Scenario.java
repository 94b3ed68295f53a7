package dev.tenon.feature;

import dev.tenon.system.StoredAs;
import java.util.List;

/**
 * One way to try a feature.
 *
 * @param steps a shell command, browser steps, or what a person does
 * @param data for a person: the values to use
 * @param expected what must be seen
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
  /** What it tries. */
  @StoredAs("Case")
  public enum Case {
    HAPPY,
    EDGE,
    INTEGRATION
  }

  /** Who plays it. */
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
