package dev.tenon.workflow;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import java.util.Locale;

/**
 * The estimated cost of a step that makes many model requests.
 *
 * @param step what is to be done, as the subject of a sentence
 * @param characters the total length of the step's prompts, or 0 if that is not known
 * @param cheaper how the user could do the step with fewer requests
 */
public record CostEstimate(String step, int requests, long characters, String cheaper) {
  private static final int MAX_UNCONFIRMED_REQUESTS = 20;
  private static final int CHARACTERS_PER_TOKEN = 4;

  /**
   * Asks the user to confirm a large step, and throws if they decline. A small step just proceeds.
   */
  public void confirm(WorkflowContext context, String key) {
    if (requests <= MAX_UNCONFIRMED_REQUESTS) {
      return;
    }
    String size =
        characters == 0
            ? ""
            : String.format(
                Locale.ROOT,
                ", with about %,d KB of prompts (roughly %,d,000 tokens)",
                Math.max(1, characters / 1000),
                Math.max(1, characters / CHARACTERS_PER_TOKEN / 1000));
    String estimate =
        step
            + " needs about "
            + requests
            + " model requests"
            + size
            + ". For fewer, "
            + cheaper
            + ".";
    Flow flow = context.flow();
    if (context.responders().isUnattended() && !context.history().hasAsked(key)) {
      context.listener().note(estimate);
    }
    String answer =
        flow.ask(key, Question.closed(estimate + "\nGo ahead?", "yes", "no").asApproval());
    if (!answer.equals("yes")) {
      context.history().forget(key);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "Not approved, so none of these requests was made.",
          "run the same command again to get the question once more; for fewer requests, "
              + cheaper);
    }
  }
}
