package dev.tenon.workflow.guide;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.Locale;

/**
 * The result of one step of a guide.
 *
 * @param when "before" or "after"
 * @param place the guide's file and line
 * @param detail why the step failed or was skipped, or else its output or its agent's reply
 */
@StoredAs("StepResult")
public record CommandGuideStepResult(
    String command, String when, String place, String step, State state, String detail) {
  @StoredAs("State")
  public enum State {
    DONE,
    FAILED,
    LEFT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  boolean failed() {
    return state == State.FAILED;
  }

  public String label() {
    return when + " " + command + ": " + Strings.oneLine(step.replaceFirst("^[-*+] ", ""));
  }

  Json json() {
    return new Json()
        .put("command", command)
        .put("when", when)
        .put("place", place)
        .put("step", step)
        .put("state", state)
        .put("detail", detail);
  }
}
