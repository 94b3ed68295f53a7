package dev.tenon.workflow.spec;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Words;
import dev.tenon.plan.Requirement;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.drafting.Research;
import dev.tenon.workflow.drafting.Signoff;
import dev.tenon.workflow.drafting.Situation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a model has learnt by asking until it was confident, or was stopped.
 *
 * @param decisions each question with its answer
 * @param open what was left unanswered
 */
record Interview(Confidence confidence, List<String> decisions, List<String> open) {
  private static final int MOST_ROUNDS = 10;
  // With nobody to answer, a model would only be agreeing with itself.
  private static final int MOST_UNATTENDED = 2;

  static Interview hold(Workbench bench, String dump, Situation situation, Research research) {
    Flow flow = bench.flow();
    var decisions = new ArrayList<String>();
    var unknown = new ArrayList<String>();
    var said = new StringBuilder(dump);
    for (int round = 1; ; round++) {
      String prompt =
          new Prompts(bench.project())
              .render(
                  "assess",
                  Map.of(
                      "situation",
                      round == 1 ? situation.first() : situation.later(),
                      "findings",
                      Prompts.material(research.markdown()),
                      "answers",
                      Sections.list(decisions.stream()),
                      "unknown",
                      Sections.list(unknown.stream())));
      Assessment assessment =
          flow.think(
              Signoff.key("assess", round),
              "planner",
              prompt,
              Assessment.class,
              reply -> reply.problems(said.toString()));
      Confidence confidence = assessment.confidence(said.toString());
      var queries = new LinkedHashMap<String, Assessment.Query>();
      var questions = new LinkedHashMap<String, Question>();
      for (Assessment.Query query : assessment.toAsk(confidence)) {
        String key = Signoff.key("q" + (queries.size() + 1), round);
        questions.put(
            key,
            Question.of(
                (queries.isEmpty() ? confidence.describe() + "\n\n" : "") + query.question(),
                Stream.concat(query.options().stream(), Stream.of(Round.STOP))
                    .toArray(String[]::new)));
        queries.put(key, query);
      }
      Round asked =
          questions.isEmpty() || round > (flow.isUnattended() ? MOST_UNATTENDED : MOST_ROUNDS)
              ? new Round(Map.of(), true)
              : Round.ask(flow, questions);
      var open = new ArrayList<String>();
      queries.forEach(
          (key, query) -> {
            String answer = asked.answers().get(key);
            if (answer == null || Answers.isUnknown(answer)) {
              (answer == null ? open : unknown).add(query.question());
            } else {
              String given =
                  Approval.isYes(answer) && !query.options().contains(answer)
                      ? query.options().get(0)
                      : answer;
              decisions.add(
                  Words.oneLine(query.question() + " " + given)
                      + (flow.isUnattended() ? Requirement.INFERRED : ""));
              said.append('\n').append(given);
            }
          });
      if (asked.stopped()) {
        return new Interview(
            confidence,
            decisions,
            Stream.of(unknown, open, assessment.contradictions())
                .flatMap(List::stream)
                .distinct()
                .toList());
      }
    }
  }
}
