package dev.tenon.workflow.thinking;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import java.util.List;

/** A question to which only its options are answers. */
final class Choice {
  private Choice() {}

  static String among(Flow flow, String key, String prompt, String... options) {
    while (true) {
      String answer = flow.ask(key, Question.of(prompt, options));
      String meant = Approval.isYes(answer) ? "yes" : answer;
      if (List.of(options).contains(meant)) {
        return meant;
      }
      flow.forget(key);
    }
  }
}
