package dev.tenon.browser;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.model.PathSet;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One action or assertion in a browser scenario. A field that the action does not use is set to "".
 */
@StoredAs("Step")
public record BrowserStep(
    @JsonPropertyDescription(
            "Begin with OPEN, or with AS if there are several users. TYPE replaces a field's text. CLICK also ticks a box. Dialogs are accepted. AS switches to a user with separate cookies and storage, who must sign in and whose page stays open. UPLOAD works on a file field, its button or a drop zone. UPLOAD_IMAGE generates a picture")
        Action action,
    @JsonPropertyDescription(
            "For OPEN, a path such as /cart. Otherwise a CSS selector, a button's or link's text, or a field's label or placeholder. Empty means the whole page")
        String target,
    @JsonPropertyDescription(
            "What to type, the option to select, a key such as Enter, the text or path to expect, or the count. AS: the user's name. DRAG: where to drop the target. UPLOAD, UPLOAD_IMAGE: the file, such as photo.png. If it is empty, EXPECT and EXPECT_NO test whether the target is visible. Here and in a target, @{today}, @{today+3}, @{today-2w}, @{today+1m} and @{today+monday} (the next one) become dates like 2030-12-31. Add a format to match the page: @{today+3|EEE d MMM yyyy}")
        String text,
    @JsonPropertyDescription(
            "Only for UPLOAD: the text of a new file. Leave it out to upload a file of the project")
        @Nullable String content) {
  private static final int MOST_USERS = 6;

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
    EXPECT_COUNT,
    AS,
    HOVER,
    DRAG,
    UPLOAD,
    UPLOAD_IMAGE
  }

  public BrowserStep {
    // If the action uses only one field, a model may have put the value into the other field.
    if (action == Action.OPEN || action == Action.CLICK || action == Action.HOVER) {
      target = target.isEmpty() ? text : target;
      text = "";
    } else if (action == Action.EXPECT_URL || action == Action.AS) {
      text = text.isEmpty() ? target : text;
      target = "";
    } else if (action == Action.RELOAD) {
      target = "";
      text = "";
    }
    content = action == Action.UPLOAD ? content : null;
  }

  public BrowserStep(Action action, String target, String text) {
    this(action, target, text, null);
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

  /** Returns the step with dates in place of its placeholders. */
  BrowserStep withDates(LocalDate today) {
    return new BrowserStep(
        action,
        RelativeDatePlaceholders.resolve(target, today),
        RelativeDatePlaceholders.resolve(text, today),
        content == null ? null : RelativeDatePlaceholders.resolve(content, today));
  }

  /** Returns the reasons why these steps cannot be run as one scenario. */
  public static List<String> problems(List<BrowserStep> steps) {
    var problems = new ArrayList<String>();
    steps.forEach(step -> problems.addAll(step.problems()));
    if (steps.stream()
            .filter(step -> step.action == Action.AS)
            .map(step -> step.text.strip().toLowerCase(Locale.ROOT))
            .distinct()
            .count()
        > MOST_USERS) {
      problems.add("a scenario has at most " + MOST_USERS + " users, because each needs a browser");
    }
    if (!steps.isEmpty() && steps.get(steps.size() - 1).action == Action.AS) {
      problems.add("the last step names a user who then does nothing");
    }
    return problems;
  }

  /** Returns the reasons why the step cannot be run, or an empty list if it is valid. */
  public List<String> problems() {
    String problem;
    try {
      problem = withDates(LocalDate.EPOCH).problem();
    } catch (IllegalArgumentException badDate) {
      problem = String.valueOf(badDate.getMessage());
    }
    return problem.isEmpty() ? List.of() : List.of(Strings.codeSpan(line()) + ": " + problem);
  }

  private String problem() {
    String noTarget =
        target.isBlank() ? "it needs a target: a CSS selector, or what a user sees" : "";
    return switch (action) {
      case OPEN ->
          target.matches("/(?!/)[^\\\\\\p{Cntrl}]*")
              ? ""
              : "it needs a path on the app's own server, such as / or /cart?page=2";
      case CLICK, TYPE, HOVER -> noTarget;
      case AS -> text.isBlank() ? "it needs the user's name" : "";
      case DRAG ->
          text.isBlank() ? "it needs the place to drop the target on, as its text" : noTarget;
      case UPLOAD ->
          content != null
              ? (isFileName()
                  ? noTarget
                  : "a file with content needs a name without a folder, such as notes.csv")
              : !text.isBlank() && PathSet.staysInside(text) && text.equals(Strings.oneLine(text))
                  ? noTarget
                  : "it needs the path of a file in the project, such as test/photo.jpg";
      case UPLOAD_IMAGE ->
          isFileName() && text.matches("(?i).+\\.(?:png|jpe?g|webp)")
              ? noTarget
              : "it needs a name without a folder that ends in .png, .jpg or .webp";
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
  }

  private boolean isFileName() {
    return text.matches("(?![. ]*$)[^/\\\\\\p{C}]{1,80}");
  }
}
