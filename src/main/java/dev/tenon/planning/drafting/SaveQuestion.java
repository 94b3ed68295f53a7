package dev.tenon.planning.drafting;

import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;

/** Asks the user whether to save what they are shown. */
public final class SaveQuestion {
  public static final String EDIT = "edit it";
  private static final String YES = "yes";
  private static final String NO = "no";

  private SaveQuestion() {}

  /**
   * Asks whether to save. Returns "" for a yes, stops the flow for a no, and returns any other
   * answer as it is.
   */
  public static String ask(
      FlowSession session, int round, String shown, String what, boolean editable) {
    return ask(session, DocumentApprovalPrompt.key("review", round), shown, what, editable);
  }

  public static String ask(
      FlowSession session, String key, String shown, String what, boolean editable) {
    return ask(session, key, shown, what, editable, session.responders().canThink("planner"));
  }

  static String ask(
      FlowSession session,
      String key,
      String shown,
      String what,
      boolean editable,
      boolean rewrites) {
    String prompt =
        shown
            + "\n\n"
            + (session.responders().isHosted() ? "Put this to your user. " : "")
            + "Save this "
            + what
            + "?"
            + (rewrites ? " Or say what to change." : "");
    String answer =
        session
            .flow()
            .ask(
                key,
                editable
                    ? Question.of(prompt, YES, EDIT, NO).asApproval()
                    : Question.of(prompt, YES, NO).asApproval());
    if (CommandApprovalPrompt.isNo(answer)) {
      session.history().forget(key);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "The " + what + " was not saved.",
          "run the same command again to review it");
    }
    return isApproval(answer) ? "" : answer;
  }

  /** Whether the answer to "Save this?" means yes. */
  public static boolean isApproval(String answer) {
    return CommandApprovalPrompt.isYes(answer) || answer.matches("(?i)save(?: it)?[.!]?");
  }
}
