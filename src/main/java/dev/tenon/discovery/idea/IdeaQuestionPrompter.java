package dev.tenon.discovery.idea;

import dev.tenon.flow.FlowSession;
import dev.tenon.flow.PendingFlowRequestCollector;
import dev.tenon.flow.Question;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Asks the user the questions of the idea commands. Open questions offer no options, because only
 * the user knows the answers.
 */
record IdeaQuestionPrompter(FlowSession session) {
  /**
   * Whether the flow was started with {@code --yes}. This is journalled, so that a flow that is
   * resumed with {@code --yes} keeps the answers that it already has.
   */
  boolean startedUnattended() {
    return session.flow().once("silent", Boolean.class, session.responders()::isUnattended);
  }

  /**
   * Asks open questions and returns the answers by key. Questions that {@code --yes} skipped have
   * no entry.
   */
  Map<String, String> askOpenQuestions(Map<String, String> prompts) {
    var answers = new LinkedHashMap<String, String>();
    var pending = new PendingFlowRequestCollector(session.id());
    if (!startedUnattended()) {
      prompts.forEach(
          (key, prompt) ->
              pending
                  .tryCall(() -> session.flow().ask(key, Question.of(prompt)))
                  .ifPresent(answer -> answers.put(key, answer)));
    }
    if (!session.responders().isUnattended()) {
      pending.throwIfAny();
    }
    return answers;
  }

  /** Returns the index of the chosen option. The question is repeated until an option is chosen. */
  int choose(String key, String prompt, List<String> options) {
    return options.indexOf(
        session.flow().ask(key, Question.closed(prompt, options.toArray(String[]::new))));
  }
}
