package dev.tenon.workflow.design;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.Numbering;
import dev.tenon.plan.Requirement;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.plan.DraftRules;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.SpecReader;
import dev.tenon.workflow.source.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a design must meet.
 *
 * @param own whether the requirements are stated by the design, since no source has any with ids
 */
record Basis(
    String title, List<Opening.Demand> requirements, boolean own, List<Decision> decisions) {
  /** It is {@code inferred} if nobody was asked. */
  record Decision(String question, String answer, boolean inferred) {
    static Decision of(Flow flow, String key, Question question, String answer) {
      boolean taken =
          flow.once(
              "inferred-" + key,
              Boolean.class,
              () -> flow.isUnattended() && question.options().indexOf(answer) == 0);
      return new Decision(question.prompt(), Answers.orUnsettled(answer), taken);
    }
  }

  /** Of those with one id, the first. */
  static List<Opening.Demand> stated(List<Source> sources) {
    var found = new ArrayList<Requirements.Stated>();
    sources.stream()
        .flatMap(source -> SpecReader.in(source.text(), source.name()).stream())
        .forEachOrdered(
            stated -> {
              if (found.stream().noneMatch(other -> other.hasId(stated.id()))) {
                found.add(stated);
              }
            });
    return found.stream()
        .map(stated -> new Opening.Demand(stated.id(), Prose.read(stated.text())))
        .toList();
  }

  /** Puts the open questions to the user. */
  static Basis settle(Flow flow, Opening opening, List<Opening.Demand> stated) {
    var questions = new LinkedHashMap<String, Question>();
    for (Opening.Gap gap : opening.questions()) {
      questions.put(
          Numbering.free(gap.area().name().toLowerCase(Locale.ROOT), questions::containsKey),
          Question.of(gap.question(), gap.options().toArray(String[]::new)));
    }
    Map<String, String> answers = flow.ask(questions);
    return new Basis(
        opening.title(),
        stated.isEmpty() ? DraftRules.orNone(opening.requirements()) : stated,
        stated.isEmpty(),
        questions.entrySet().stream()
            .map(
                asked ->
                    Decision.of(
                        flow,
                        asked.getKey(),
                        asked.getValue(),
                        answers.getOrDefault(asked.getKey(), "")))
            .toList());
  }

  List<String> ids() {
    return requirements.stream().map(Opening.Demand::id).toList();
  }

  static String list(Stream<Opening.Demand> demands) {
    return Md.list(demands.map(demand -> demand.id() + " " + demand.text()).toList());
  }

  String constraints() {
    return Md.table(
        List.of("Question", "Answer"),
        decisions.stream()
            .map(
                made ->
                    List.of(
                        made.question, made.answer + (made.inferred ? Requirement.INFERRED : ""))));
  }
}
