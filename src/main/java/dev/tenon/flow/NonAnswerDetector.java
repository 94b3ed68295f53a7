package dev.tenon.flow;

import dev.tenon.system.Strings;
import java.util.regex.Pattern;

/** Recognises replies that do not answer a question, such as "I don't know" or "stop". */
public final class NonAnswerDetector {
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?i)(?:(?:i |we )?(?:really )?(?:don.?t|do not) know|(?:i have )?no (?:idea|clue)|(?:i.?m |i am )?not sure|not (?:yet )?(?:known|defined)|dunno|idk)\\b\\D{0,20}|(?:unknown(?: yet)?|unsure|skip(?: it| this)?|same|n/a|tbd|[?.-]*)[.!]?");

  private static final Pattern STOP =
      Pattern.compile("(?i)(?:stop(?: asking)?|wrap (?:it )?up|(?:that.?s )?enough)[.!]?");

  /** Users' documents hold these words, and Tenon reads them back. Do not reword them. */
  private static final String NOT_SETTLED = "Not settled";

  /** The text that a document shows for a question that the user did not answer. */
  public static final String UNSETTLED = NOT_SETTLED + ".";

  /** The text of a section that stays empty until the document's open questions are answered. */
  public static final String AWAITS_OPEN_QUESTIONS = NOT_SETTLED + ": see the open questions.";

  private NonAnswerDetector() {}

  /** Whether a document's text only says that the answer is still missing. */
  public static boolean isUnsettled(String text) {
    return text.startsWith(NOT_SETTLED);
  }

  public static String orUnsettled(String answer) {
    return isUnknown(answer) ? UNSETTLED : answer;
  }

  public static boolean isUnknown(String answer) {
    return UNKNOWN.matcher(Strings.oneLine(answer)).matches();
  }

  /** Whether the user wants no more questions. */
  public static boolean isStop(String answer) {
    return STOP.matcher(answer.strip()).matches();
  }
}
