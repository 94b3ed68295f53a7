package dev.tenon.delivery.feedback;

import dev.tenon.system.StoredAs;

/**
 * What was done about one feedback item. A field that does not apply is "".
 *
 * @param text the reply to the author, or the reason why the task has not landed
 */
@StoredAs("FeedbackOutcome")
public record FeedbackOutcome(State state, String task, String commit, String text) {
  static final FeedbackOutcome NEW = of(State.NEW, "");

  @StoredAs("State")
  public enum State {
    NEW,
    /** It has a task that has not landed. */
    OPEN,
    FIXED,
    /** It needed an answer, and no change. */
    ANSWERED,
    /** It asks for nothing, as in "Thanks!". */
    NOTED,
    DECLINED
  }

  static FeedbackOutcome of(State state, String text) {
    return new FeedbackOutcome(state, "", "", text);
  }

  boolean isOpen() {
    return state == State.NEW || state == State.OPEN;
  }

  boolean hasReply() {
    return state == State.FIXED || state == State.ANSWERED;
  }
}
