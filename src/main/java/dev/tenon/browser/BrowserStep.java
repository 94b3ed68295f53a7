package dev.tenon.browser;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/** One thing to do or to see in a browser. A part that the action has no use for becomes "". */
@StoredAs("Step")
public record BrowserStep(
    @JsonPropertyDescription(
            "Begin with OPEN. TYPE replaces a field's text. CLICK also ticks a box. Dialogs are accepted")
        Action action,
    @JsonPropertyDescription(
            "OPEN: a path such as /cart. Else a CSS selector, or a button's or link's text, or a field's label or placeholder. Empty: the whole page")
        String target,
    @JsonPropertyDescription(
            "What to type, the option to select, a key such as Enter, the text or path to expect, or the count. Empty with EXPECT or EXPECT_NO: the target itself is seen or not")
        String text) {
  /** What a step does. */
  @StoredAs("Action")
  public enum Action {
    OPEN,
    CLICK,
    TYPE,
    PRESS,
    SELECT,
    RELOAD,
    EXPECT,
    EXPECT_NO,
    EXPECT_URL,
    EXPECT_COUNT
  }

  public BrowserStep {
    // Where only one part counts, a model may have filled in the other.
    if (action == Action.OPEN || action == Action.CLICK) {
      target = target.isEmpty() ? text : target;
      text = "";
    } else if (action == Action.EXPECT_URL) {
      text = text.isEmpty() ? target : text;
      target = "";
    } else if (action == Action.RELOAD) {
      target = "";
      text = "";
    }
  }

  /**
   * Reads what {@link #line} wrote, or a person did.
   *
   * @throws IllegalArgumentException with the fault and the forms that exist
   */
  public static BrowserStep parse(String line) {
    return BrowserStepSyntax.read(line);
  }

  public String line() {
    return BrowserStepSyntax.write(this);
  }

  /** Why it cannot be played; empty if it can. */
  public List<String> problems() {
    String noTarget =
        target.isBlank() ? "it needs a target: a CSS selector, or what a user sees" : "";
    String problem =
        switch (action) {
          case OPEN ->
              target.matches("/(?!/)[^\\\\\\p{Cntrl}]*")
                  ? ""
                  : "it needs a path on the app's own server, such as / or /cart?page=2";
          case CLICK, TYPE -> noTarget;
          case SELECT -> text.isBlank() ? "it needs the option to select" : noTarget;
          case PRESS ->
              KeyNames.chord(text).isPresent() ? "" : "it needs a key: " + KeyNames.CHOICES;
          case RELOAD -> "";
          case EXPECT, EXPECT_NO ->
              text.isBlank() && target.isBlank() ? "it needs a text or a target to look for" : "";
          case EXPECT_URL -> text.isBlank() ? "it needs a path, or a part of the address" : "";
          case EXPECT_COUNT ->
              text.matches("\\d{1,9}") ? noTarget : "it needs a whole number as its text";
        };
    return problem.isEmpty() ? List.of() : List.of(Strings.code(line()) + ": " + problem);
  }
}
