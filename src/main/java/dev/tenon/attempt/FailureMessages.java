package dev.tenon.attempt;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Strings;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The wordings that decisions depend on, each beside its recogniser. An attempt's record holds only
 * the text, so a recogniser must also know what earlier releases wrote.
 */
public final class FailureMessages {
  public static final String AGENT = "the agent";
  public static final String COMMAND = "the command";
  public static final String NO_CHANGE = "the agent changed nothing";
  private static final String FAILED = " failed (";
  private static final String PROVES_NOTHING = "nothing is proved by its check ";
  private static final Pattern RULE =
      Pattern.compile("breaks the rule (\".*\")|^the rule (\".*\") is broken");

  private FailureMessages() {}

  /** {@code worker} is {@link #AGENT} or {@link #COMMAND}. */
  public static String workerFailed(String worker, String ending) {
    return worker + FAILED + ending + ")";
  }

  public static boolean isWorkerFailure(String reason) {
    return reason.startsWith(AGENT + FAILED) || reason.startsWith(COMMAND + FAILED);
  }

  public static boolean isAgentExit(String reason) {
    return reason.startsWith(AGENT + FAILED + "exit");
  }

  /** {@code kind} is check, gate, hook or the like. */
  public static String checkFailed(String kind, String command, String ending) {
    return kind + " " + Strings.code(Strings.oneLine(command)) + FAILED + ending + ")";
  }

  public static boolean isCheckFailure(String reason) {
    return reason.matches(".*` failed.*");
  }

  public static String withoutExitCode(String reason) {
    return reason.replaceFirst(" \\(exit \\d+\\)$", "");
  }

  public static String breaks(String place, String ruleLabel) {
    return place + " breaks " + ruleLabel;
  }

  public static String broken(String ruleLabel, String checkFailed) {
    return ruleLabel + " is broken: its " + checkFailed;
  }

  /** The rule that either wording names, in its quotes. */
  public static Optional<String> brokenRule(String reason) {
    return RULE.matcher(reason)
        .results()
        .findFirst()
        .map(rule -> requireNonNullElse(rule.group(1), rule.group(2)));
  }

  /** Why a check is weak whose new tests cannot fail. */
  public static final String PASSES_WITHOUT_CODE =
      "it passes with the new tests and without the new code";

  /** A note about a check that would have passed without the work. */
  public static String provesNothing(String check, String why) {
    return PROVES_NOTHING + Strings.code(Strings.oneLine(check)) + ": " + why;
  }

  public static boolean isWeakCheck(String note) {
    return note.startsWith(PROVES_NOTHING);
  }

  /** The cause that a note of {@link #provesNothing} gives, if the note is about this check. */
  static Optional<String> whyWeak(String check, String note) {
    String start = provesNothing(check, "");
    return note.startsWith(start) ? Optional.of(note.substring(start.length())) : Optional.empty();
  }
}
