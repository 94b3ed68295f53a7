package dev.tenon.browser;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.List;

/**
 * One action or assertion in a browser scenario. A field that the action does not use is set to "".
 */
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
    // If the action uses only one field, a model may have put the value into the other field.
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
   * Parses a step that {@link #line} or a person wrote.
   *
   * @throws IllegalArgumentException with a message that gives the error and the valid forms
   */
  public static BrowserStep parse(String line) {
    return BrowserStepSyntax.read(line);
  }

  public String line() {
    return BrowserStepSyntax.write(this);
  }

  /** Returns the reasons why the step cannot be run, or an empty list if it is valid. */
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
              SeleniumKeyMapper.chord(text).isPresent()
                  ? ""
                  : "it needs a key: " + SeleniumKeyMapper.CHOICES;
          case RELOAD -> "";
          case EXPECT, EXPECT_NO ->
              text.isBlank() && target.isBlank() ? "it needs a text or a target to look for" : "";
          case EXPECT_URL -> text.isBlank() ? "it needs a path, or a part of the address" : "";
          case EXPECT_COUNT ->
              text.matches("\\d{1,9}") ? noTarget : "it needs a whole number as its text";
        };
    return problem.isEmpty() ? List.of() : List.of(Strings.codeSpan(line()) + ": " + problem);
  }
}
