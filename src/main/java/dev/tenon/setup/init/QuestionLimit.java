package dev.tenon.setup.init;

import dev.tenon.flow.ApprovalPrompt;
import dev.tenon.flow.FlowSession;
import java.util.List;

/**
 * Holds {@code init} to three questions. Whatever else is open gets its recommended answer.
 *
 * @param askedBefore how many questions came before the flow started
 */
record QuestionLimit(FlowSession session, int askedBefore) {
  private static final int MOST = 3;
  private static final List<String> KEYS =
      List.of(
          "agent",
          "description",
          MergeDriverOffer.KEY,
          TechStackChooser.KEY,
          ApprovalPrompt.KEY,
          SlowGateOffer.KEY);

  /** Whether there is room for this question, and for {@code later} more that matter more. */
  boolean allows(String key, int later) {
    return session.history().hasAsked(key)
        || askedBefore + KEYS.stream().filter(session.history()::hasAsked).count() + later < MOST;
  }
}
