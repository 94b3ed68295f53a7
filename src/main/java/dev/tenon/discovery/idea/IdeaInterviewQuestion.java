package dev.tenon.discovery.idea;

import dev.tenon.project.decisions.QuestionTopic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A question in a conversation about an idea. If no model writes the draft, the answer goes into
 * the section {@code part}.
 */
record IdeaInterviewQuestion(String key, String question, IdeaSection section) {
  static final IdeaInterviewQuestion DESCRIPTION =
      new IdeaInterviewQuestion(
          "idea", "What is the idea? Describe it however you like.", IdeaSection.CONCEPT);
  private static final IdeaInterviewQuestion MVP =
      new IdeaInterviewQuestion(
          "mvp", "What is the smallest version that would still be useful?", IdeaSection.MVP);
  private static final int MAX_REOPENED = 3;
  private static final Map<String, QuestionTopic> TOPICS =
      Map.of(
          "problem",
          QuestionTopic.PROBLEM,
          "users",
          QuestionTopic.USERS,
          "impact",
          QuestionTopic.COST_OF_NOT_BUILDING,
          "alternatives",
          QuestionTopic.EXISTING_SOLUTIONS,
          "mvp",
          QuestionTopic.SCOPE,
          "doubt",
          QuestionTopic.BIGGEST_DOUBT,
          "assumption",
          QuestionTopic.BIGGEST_DOUBT,
          "success",
          QuestionTopic.SUCCESS_CRITERIA,
          "out",
          QuestionTopic.OUT_OF_SCOPE,
          "risks",
          QuestionTopic.CONSTRAINTS);

  private static final List<IdeaInterviewQuestion> OPENING =
      List.of(
          new IdeaInterviewQuestion(
              "problem",
              "What problem does it solve? Describe the case that made you think of it.",
              IdeaSection.PROBLEM),
          new IdeaInterviewQuestion(
              "users", "Who has that problem, how often and how badly?", IdeaSection.USERS),
          new IdeaInterviewQuestion(
              "impact", IdeaValidationCriterion.IMPACT.question, IdeaSection.IMPACT),
          new IdeaInterviewQuestion(
              "alternatives",
              "What do people use today, and where does it fall short?",
              IdeaSection.ALTERNATIVES),
          MVP,
          new IdeaInterviewQuestion("doubt", "What are you least sure of?", IdeaSection.RISKS));

  private static final List<IdeaInterviewQuestion> EXPLORING =
      List.of(
          new IdeaInterviewQuestion(
              "angle",
              "What new thought have you had, or what other way could solve the same problem?",
              IdeaSection.CONCEPT),
          new IdeaInterviewQuestion(
              "assumption",
              "Which assumption would sink the idea if it were wrong?",
              IdeaSection.RISKS),
          new IdeaInterviewQuestion(
              "refusal", "What would make you not use it?", IdeaSection.RISKS),
          MVP);

  private static final List<IdeaInterviewQuestion> REFINING =
      List.of(
          new IdeaInterviewQuestion(
              "mvp",
              "What must the first version do? Leave out everything that can wait.",
              IdeaSection.MVP),
          new IdeaInterviewQuestion(
              "success", "What will you measure or see, if it has worked?", IdeaSection.SUCCESS),
          new IdeaInterviewQuestion(
              "out", "What does the first version leave out?", IdeaSection.OUT),
          new IdeaInterviewQuestion(
              "risks",
              "Which technical constraints or risks must the design respect?",
              IdeaSection.RISKS));

  /** Returns the step's standard questions, followed by up to three open questions of the draft. */
  static List<IdeaInterviewQuestion> of(IdeaWorkflow.Step step, IdeaDraftEditor draft) {
    var topics =
        new ArrayList<>(
            step == IdeaWorkflow.Step.NEW
                ? OPENING
                : step == IdeaWorkflow.Step.REFINE ? REFINING : EXPLORING);
    List<String> reopened =
        draft.items(IdeaSection.OPEN).stream()
            .filter(question -> topics.stream().noneMatch(topic -> topic.question.equals(question)))
            .filter(
                question ->
                    findStandard(question).isPresent()
                        || Stream.of(IdeaValidationCriterion.values())
                            .noneMatch(point -> point.question.equals(question)))
            .limit(MAX_REOPENED)
            .toList();
    for (int at = 0; at < reopened.size(); at++) {
      topics.add(
          new IdeaInterviewQuestion(
              "open-" + (at + 1),
              reopened.get(at),
              findStandard(reopened.get(at))
                  .map(IdeaInterviewQuestion::section)
                  .orElse(IdeaSection.CONCEPT)));
    }
    return topics;
  }

  /**
   * Returns the standard questions that every idea is asked. They are removed when the draft is
   * copied for later steps, so that a skipped question does not become an open point of a spec.
   */
  static List<String> standardQuestions() {
    return Stream.concat(
            standard().map(IdeaInterviewQuestion::question),
            Stream.of(IdeaValidationCriterion.values()).map(point -> point.question))
        .toList();
  }

  private static Stream<IdeaInterviewQuestion> standard() {
    return Stream.of(OPENING, EXPLORING, REFINING).flatMap(List::stream);
  }

  /**
   * Whether this is a built-in question. The answer to any other question is written together with
   * the question, because it would make no sense alone.
   */
  boolean isStandard() {
    return findStandard(question).isPresent() || equals(DESCRIPTION);
  }

  /** Returns the topic of a built-in question. */
  @Nullable QuestionTopic topic() {
    return findStandard(question).map(standard -> TOPICS.get(standard.key)).orElse(null);
  }

  /**
   * Whether the answer is worth keeping for later steps. A new thought is asked for each time, and
   * belongs in the draft.
   */
  boolean isRecorded() {
    return !question.equals(EXPLORING.get(0).question);
  }

  private static Optional<IdeaInterviewQuestion> findStandard(String question) {
    return standard().filter(topic -> topic.question.equals(question)).findFirst();
  }
}
