package dev.tenon.discovery.idea;

import dev.tenon.flow.FlowRequest;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.flow.WaitingForReply;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts questions to the user. An open one has no options, since only the user knows its answer. */
record IdeaQuestions(FlowSession session) {
  /** Whether the flow began with {@code --yes}. One that gets it later keeps the answers it has. */
  boolean isSilent() {
    return session.flow().once("silent", Boolean.class, session.responders()::isUnattended);
  }

  /** The answers by key, without those that {@code --yes} passed over. */
  Map<String, String> open(Map<String, String> prompts) {
    var answers = new LinkedHashMap<String, String>();
    var waiting = new ArrayList<FlowRequest>();
    if (!isSilent()) {
      prompts.forEach(
          (key, prompt) -> {
            try {
              answers.put(key, session.flow().ask(key, Question.of(prompt)));
            } catch (WaitingForReply e) {
              waiting.addAll(e.requests());
            }
          });
    }
    if (!waiting.isEmpty() && !session.responders().isUnattended()) {
      throw new WaitingForReply(session.id(), waiting);
    }
    return answers;
  }

  /** The place of the chosen option. Any other answer is asked for again. */
  int choose(String key, String prompt, List<String> options) {
    return options.indexOf(
        session.flow().ask(key, Question.closed(prompt, options.toArray(String[]::new))));
  }
}
