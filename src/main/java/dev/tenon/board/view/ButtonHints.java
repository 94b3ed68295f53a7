package dev.tenon.board.view;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites the hints in a command's output, so that they name the board's buttons instead of
 * commands and flags.
 */
public final class ButtonHints {
  private static final Map<String, String> BUTTON_BY_COMMAND =
      Map.ofEntries(
          Map.entry("run", "Start"),
          Map.entry("pause", "Pause"),
          Map.entry("resume", "Resume"),
          Map.entry("review", "Review"),
          Map.entry("verify", "Verify"),
          Map.entry("finish", "Finish"),
          Map.entry("status", "the Backlog tab"),
          Map.entry("log", "the Run tab"),
          Map.entry("task add", "Add task"),
          Map.entry("task show", "the task's form"),
          Map.entry("task reopen", "the task's “Move to” buttons"),
          Map.entry("task done", "a move to Done"),
          Map.entry("task edit", "the task's form"));
  // A command with other flags does more than its button, so it is not matched.
  private static final Pattern COMMAND =
      Pattern.compile(
          "((?:give|run|use) )?`tenon ("
              + String.join("|", BUTTON_BY_COMMAND.keySet())
              + ")(?: [^-` ][^` ]*)?(?: --plan [^` ]+)?`");
  private static final Pattern REQUEST = Pattern.compile("`tenon (?:plan|build) \"[^`]*\"`");
  // A remark about what some other command could do is of no use without a button for it.
  private static final Pattern ASIDE =
      Pattern.compile("(?m)(?:^|(?<=\\.) )`tenon [^`\n]*` [^.\n]*\\.");
  private static final Pattern FIELD_FLAG =
      Pattern.compile(
          "(?<= )--(title|description|check|needs|files|type|priority|risk|estimate|owner|covers)\\b");
  private static final Pattern HINT = Pattern.compile("(?m)(?<=hint: ).*");

  private ButtonHints() {}

  /**
   * Rewrites a result or an error. {@code canResume} says whether a Resume button is shown with it.
   */
  public static String inOutput(String text, boolean canResume) {
    String named =
        COMMAND
            .matcher(withoutPlanningFlags(text))
            .replaceAll(
                found -> {
                  String button = Objects.requireNonNull(BUTTON_BY_COMMAND.get(found.group(2)));
                  return found.group(1) == null
                      ? button
                      : (button.contains(" ") ? "use " : "press ") + button;
                });
    named = ASIDE.matcher(REQUEST.matcher(named).replaceAll("New request")).replaceAll("");
    return HINT.matcher(named)
        .replaceAll(hint -> Matcher.quoteReplacement(withoutFlags(hint.group())))
        // The buttons above the plan show the next step.
        .replaceAll("(?m)^(?:Next|Or first, [^:]*): tenon .*\n?", "")
        .replaceFirst("^stopped: ", "")
        .replaceAll("(?:press )?Ctrl-C, ", "press Stop, ")
        .replaceAll(
            "(?:give|run|(?<=then )|(?<=and )) ?the same command(?: again)?",
            canResume ? "press Resume" : "try again")
        .stripTrailing();
  }

  private static String withoutPlanningFlags(String text) {
    return text.replaceFirst("(?m)^(Expected time: .* with )--jobs (\\d+)", "$1$2 at a time")
        .replaceFirst("(?m)^(Planned .*) --depth overrides that\\.", "$1");
  }

  private static String withoutFlags(String hint) {
    if (hint.startsWith("pass --agent")) {
      return "set `agent` in .tenon/config.yaml, or name an agent when you start the board";
    }
    String shorter =
        hint.replaceFirst(
                "^(?:mend|fix) it and try again, or pass --force.*",
                "fix it, then move the card to Done again")
            .replaceAll("[,;] or (?:pass|raise|run without|leave them out with) --[^;]*", "")
            .replace("with a longer --wait, ", "");
    String named = FIELD_FLAG.matcher(shorter).replaceAll("the $1 field");
    return named.matches(".*(?: --\\w|`tenon ).*") && !named.contains("`git ")
        ? "in a terminal, " + named
        : named;
  }

  /**
   * Rewrites the closing words of a question. Commands that it asks about are indented, and never
   * changed.
   */
  public static String inQuestion(String prompt) {
    return withoutPlanningFlags(prompt)
        .replaceFirst(
            "(?m)^(\\S.*)run `tenon config set (\\S+) (\\S+)`",
            "$1set `$2` to $3 in .tenon/config.yaml")
        .replaceFirst(
            "(?m)^\\(`tenon log [^`]*` has the rest\\)$",
            "(The attempt's page, on the Run tab, has the rest.)")
        .replaceFirst(
            "(?m)^To have checks proposed first: .*",
            "To add checks first, press no and open the task.")
        .replaceFirst(
            "(?m)^(\\S.*\\?) Answer yes or no, .* or say what to change\\.\\z",
            "$1 Or type what to change.")
        .replaceFirst("(?m)^(\\S.*\\?) Answer yes or no\\.\\z", "$1");
  }
}
