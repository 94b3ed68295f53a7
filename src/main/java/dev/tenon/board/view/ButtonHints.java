package dev.tenon.board.view;

import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Rewrites the hints in a command's output, so that they name the board's buttons instead of
 * commands and flags.
 *
 * <p>The patterns match the wording of other classes' messages. {@code ButtonHintsTest} fails if
 * one of those messages is reworded, or if a pattern matches none.
 */
public final class ButtonHints {
  private record Rewrite(Pattern pattern, Function<MatchResult, String> replacement) {}

  private static final List<Rewrite> BUTTONS =
      List.of(
          button("run", "Start"),
          button("pause", "Pause"),
          button("resume", "Resume"),
          button("verify", "Verify"),
          button("finish", "Finish"),
          button("status", "the Backlog tab"),
          button("task add", "Add task"),
          button("task show", "the task's form"),
          button("task reopen", "the task's “Move to” buttons"),
          button("task done", "a move to Done"),
          button("task edit", "the task's form"),
          rewrite("`tenon (?:plan|build) \"[^`]*\"`", "New request"),
          rewrite("press Ctrl-C, ", "press Stop, "));
  private static final List<Rewrite> PLANNING =
      List.of(
          rewrite("^(Expected time: .* with )--jobs (\\d+)", "$1$2 at a time"),
          rewrite("^(Planned .*) --depth overrides that\\.", "$1"));
  private static final List<Rewrite> OUTPUT =
      List.of(
          // A remark about what some other command could do is of no use without a button for it.
          rewrite("(?:^|(?<=\\.) )`tenon [^`\n]*` [^.\n]*\\.", ""),
          // The buttons above the plan show the next step.
          rewrite("^Next: tenon .*\n?", ""),
          rewrite("^Or first, [^:]*: tenon .*\n?", ""),
          rewrite("\\Astopped: ", ""));
  private static final List<Rewrite> HINTS =
      List.of(
          rewrite(
              "^pass --agent .*",
              "set `agent` in .tenon/config.yaml, or name an agent when you start the board"),
          rewrite(
              "^fix it and try again, or pass --force.*",
              "fix it, then move the card to Done again"),
          rewrite(
              "[,;] or (?:pass|raise|run without|leave out|leave them out with) --.*?(?=;|\\. |$)",
              ""),
          rewrite("with a longer --wait, ", ""));
  private static final List<Rewrite> QUESTIONS =
      List.of(
          rewrite(
              "^(\\S.*)run `tenon config set (\\S+) (\\S+)`",
              "$1set `$2` to $3 in .tenon/config.yaml"),
          rewrite(
              "^\\(`tenon log [^`]*` has the rest\\)$",
              "(The attempt's page, on the Run tab, has the rest.)"),
          rewrite(
              "^To have checks proposed first: .*",
              "To add checks first, press no and open the task."),
          rewrite(
              "^(\\S.*\\?) Answer yes or no, .* or say what to change\\.\\z",
              "$1 Or type what to change."),
          rewrite("^(\\S.*\\?) Answer yes or no\\.\\z", "$1"));
  private static final Pattern SAME_COMMAND =
      Pattern.compile("(?:run |(?<=and ))the same command again");
  private static final Pattern FIELD_FLAG =
      Pattern.compile("(?<= )--(title|check|needs|covers)\\b");
  private static final Pattern ACCEPTANCE = Pattern.compile("accept it with `tenon task done`$");
  private static final Pattern LINE = Pattern.compile("(?m)^(.*?hint: )?(.+)");

  private ButtonHints() {}

  private static Rewrite rewrite(String pattern, String replacement) {
    return new Rewrite(Pattern.compile(pattern, Pattern.MULTILINE), found -> replacement);
  }

  /** A command with other flags does more than its button, so it is not matched. */
  private static Rewrite button(String command, String button) {
    return new Rewrite(
        Pattern.compile(
            "((?:run|use) )?`tenon " + command + "(?: [^-` ][^` ]*)?(?: --plan [^` ]+)?`"),
        found -> (found.group(1) == null ? "" : button.contains(" ") ? "use " : "press ") + button);
  }

  /** Returns every pattern that depends on another class's wording. */
  static List<Pattern> patterns() {
    return Stream.concat(
            Stream.of(BUTTONS, PLANNING, OUTPUT, HINTS, QUESTIONS)
                .flatMap(List::stream)
                .map(Rewrite::pattern),
            Stream.of(SAME_COMMAND, FIELD_FLAG, ACCEPTANCE))
        .toList();
  }

  private static String apply(List<Rewrite> rewrites, String text) {
    String result = text;
    for (Rewrite rewrite : rewrites) {
      result = rewrite.pattern().matcher(result).replaceAll(rewrite.replacement());
    }
    return result;
  }

  /**
   * Rewrites a result or an error. {@code canResume} says whether a Resume button is shown with it.
   */
  public static String inOutput(String text, boolean canResume) {
    String named =
        LINE.matcher(apply(PLANNING, text))
            .replaceAll(
                line ->
                    Matcher.quoteReplacement(
                        line.group(1) == null
                            ? withButtons(line.group(2), canResume)
                            : line.group(1) + inHint(line.group(2), canResume)));
    return apply(OUTPUT, named).stripTrailing();
  }

  private static String withButtons(String line, boolean canResume) {
    return SAME_COMMAND
        .matcher(apply(BUTTONS, line))
        .replaceAll(canResume ? "press Resume" : "try again");
  }

  /** A hint that cannot be followed on the board names no button, because a terminal has none. */
  private static String inHint(String hint, boolean canResume) {
    String shorter = apply(HINTS, hint);
    String named = FIELD_FLAG.matcher(withButtons(shorter, canResume)).replaceAll("the $1 field");
    return named.matches(".*(?: --\\w|`tenon ).*") && !named.contains("`git ")
        ? "in a terminal, " + shorter
        : named;
  }

  /**
   * Rewrites the closing words of a question. Commands that it asks about are indented, and never
   * changed.
   */
  public static String inQuestion(String prompt) {
    return apply(QUESTIONS, apply(PLANNING, prompt));
  }

  /** Rewrites the reason why a task is held back. */
  static String inReason(String reason) {
    return ACCEPTANCE.matcher(reason).replaceFirst("move it to Done");
  }
}
