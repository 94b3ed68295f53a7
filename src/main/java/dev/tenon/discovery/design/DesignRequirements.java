package dev.tenon.discovery.design;

import dev.tenon.discovery.interview.InterviewExchange;
import dev.tenon.discovery.interview.InterviewTranscript;
import dev.tenon.document.SourceDocument;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.PendingFlowRequestCollector;
import dev.tenon.flow.Question;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.CodebaseResearchFindings;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The requirements that a design must meet, and the answers to its open questions.
 *
 * @param statedByDesign whether the design states the requirements itself, because no source
 *     document has requirements with ids
 * @param interview the interview that a model has led, which is empty if a list of questions was
 *     asked
 */
record DesignRequirements(
    String title,
    List<DesignRequirementsAndQuestions.DesignRequirement> requirements,
    boolean statedByDesign,
    List<Decision> decisions,
    DesignTopicsAndLength profile,
    InterviewTranscript interview) {
  /**
   * An answered question. {@code inferred} is true if {@code --yes} took the recommended answer.
   */
  record Decision(String question, String answer, boolean inferred) {
    static Decision of(FlowSession session, String key, Question question, String answer) {
      boolean taken =
          session
              .flow()
              .once(
                  "inferred-" + key,
                  Boolean.class,
                  () ->
                      session.responders().isUnattended()
                          && question.options().indexOf(answer) == 0);
      return new Decision(question.prompt(), NonAnswerDetector.orUnsettled(answer), taken);
    }
  }

  /** Returns the requirements that the sources state. If an id occurs twice, the first is used. */
  static List<DesignRequirementsAndQuestions.DesignRequirement> statedIn(
      List<SourceDocument> sources) {
    var found = new ArrayList<FeatureRequirements.Stated>();
    sources.stream()
        .flatMap(
            source -> SpecRequirementParser.readRequirements(source.text(), source.name()).stream())
        .forEachOrdered(
            stated -> {
              if (found.stream().noneMatch(other -> other.hasId(stated.id()))) {
                found.add(stated);
              }
            });
    return found.stream()
        .map(
            stated ->
                new DesignRequirementsAndQuestions.DesignRequirement(
                    stated.id(), MarkdownEscaper.unescape(stated.text())))
        .toList();
  }

  /** Asks the user the open questions, and combines the answers with the requirements. */
  static DesignRequirements askOpenQuestions(
      FlowSession session,
      DesignRequirementsAndQuestions designQuestions,
      List<DesignRequirementsAndQuestions.DesignRequirement> stated,
      DesignTopicsAndLength profile) {
    var keys = new HashSet<String>();
    var decisions = new ArrayList<Decision>();
    var pending = new PendingFlowRequestCollector(session.id());
    for (DesignRequirementsAndQuestions.OpenQuestion gap : designQuestions.questions()) {
      String key =
          TaskIdSequence.uniqueName(gap.area().name().toLowerCase(Locale.ROOT), keys::contains);
      keys.add(key);
      var question = Question.of(gap.question(), gap.options().toArray(String[]::new));
      // A model's question is about one detail of its area, so its answer does not settle the whole
      // topic.
      QuestionTopic topic = gap.question().equals(gap.area().question) ? gap.area().topic() : null;
      pending
          .tryCall(() -> session.decisions().ask(key, question, topic))
          .ifPresent(
              answer ->
                  decisions.add(Decision.of(session, key, question, answer.replace("\n", "; "))));
    }
    pending.throwIfAny();
    return new DesignRequirements(
        designQuestions.title(),
        stated.isEmpty() ? PlanDraftValidator.orEmpty(designQuestions.requirements()) : stated,
        stated.isEmpty(),
        decisions,
        profile,
        new InterviewTranscript(List.of(), CodebaseResearchFindings.NONE, false));
  }

  /**
   * Adds an interview. The user's answers are in the decision record, so the design lists only what
   * was inferred or stayed open.
   */
  DesignRequirements withInterview(InterviewTranscript transcript, boolean small) {
    List<Decision> assumed =
        transcript.exchanges().stream()
            .filter(each -> each.isOpen() || each.outcome() == InterviewExchange.Outcome.INFERRED)
            .map(
                each ->
                    new Decision(
                        each.question(),
                        NonAnswerDetector.orUnsettled(each.answer()),
                        !each.isOpen()))
            .toList();
    return new DesignRequirements(
        title,
        requirements,
        statedByDesign,
        assumed,
        new DesignTopicsAndLength(profile.wholeProduct(), small, profile.userInterface()),
        transcript);
  }

  /**
   * Takes over the requirements that a model has corrected after the interview, if there are any.
   */
  DesignRequirements revisedBy(DesignAlternatives alternatives) {
    List<DesignRequirementsAndQuestions.DesignRequirement> revised =
        PlanDraftValidator.orEmpty(alternatives.requirements());
    return revised.isEmpty() || !statedByDesign
        ? this
        : new DesignRequirements(title, revised, true, decisions, profile, interview);
  }

  List<String> ids() {
    return requirements.stream().map(DesignRequirementsAndQuestions.DesignRequirement::id).toList();
  }

  static String toMarkdownList(Stream<DesignRequirementsAndQuestions.DesignRequirement> listed) {
    return MarkdownBuilder.list(
        listed.map(requirement -> requirement.id() + " " + requirement.text()).toList());
  }

  String decisionTable() {
    return MarkdownBuilder.table(
        List.of("Question", "Answer"),
        decisions.stream()
            .map(
                decision ->
                    List.of(
                        decision.question,
                        decision.answer + (decision.inferred ? Requirement.INFERRED : ""))));
  }
}
