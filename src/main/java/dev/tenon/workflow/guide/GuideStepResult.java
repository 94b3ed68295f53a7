package dev.tenon.workflow.guide;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.Locale;

/**
 * What became of a step of a guide.
 *
 * @param when "before" or "after"
 * @param place the guide's file and line
 * @param detail why it failed or was left, or what its agent said
 */
@StoredAs("StepResult")
public record GuideStepResult(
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
