package dev.tenon.workflow.idea;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A question of a talk, and the part of the draft that its answer goes to when no model writes. */
record Topic(String key, String question, Part part) {
  static final Topic SPARK =
      new Topic("idea", "What is the idea? Describe it however you like.", Part.CONCEPT);
  private static final Topic MVP =
      new Topic("mvp", "What is the smallest version that would still be useful?", Part.MVP);
  private static final int MOST_REOPENED = 3;

  private static final List<Topic> OPENING =
      List.of(
          new Topic(
              "problem",
              "What problem does it solve? Describe the case that made you think of it.",
              Part.PROBLEM),
          new Topic("users", "Who has that problem, how often and how badly?", Part.USERS),
          new Topic("impact", Point.IMPACT.question, Part.IMPACT),
          new Topic(
              "alternatives",
              "What do people use today, and where does it fall short?",
              Part.ALTERNATIVES),
          MVP,
          new Topic("doubt", "What are you least sure of?", Part.RISKS));

  private static final List<Topic> EXPLORING =
      List.of(
          new Topic(
              "angle",
              "What new thought have you had, or what other way could solve the same problem?",
              Part.CONCEPT),
          new Topic(
              "assumption", "Which assumption would sink the idea if it were wrong?", Part.RISKS),
          new Topic("refusal", "What would make you not use it?", Part.RISKS),
          MVP);

  private static final List<Topic> REFINING =
      List.of(
          new Topic(
              "mvp", "What must the first version do? Leave out all that can wait.", Part.MVP),
          new Topic("success", "What will you measure or see, if it has worked?", Part.SUCCESS),
          new Topic("out", "What does the first version leave out?", Part.OUT),
          new Topic(
              "risks",
              "Which technical constraints or risks must the design respect?",
              Part.RISKS));

  /** The step's own questions. Exploring and refining also take up the draft's open ones. */
  static List<Topic> of(IdeaWorkflow.Step step, Draft draft) {
    var topics =
        new ArrayList<>(
            step == IdeaWorkflow.Step.NEW
                ? OPENING
                : step == IdeaWorkflow.Step.REFINE ? REFINING : EXPLORING);
    List<String> reopened =
        draft.items(Part.OPEN).stream()
            .filter(question -> topics.stream().noneMatch(topic -> topic.question.equals(question)))
            .filter(
                question ->
                    known(question).isPresent()
                        || Stream.of(Point.values())
                            .noneMatch(point -> point.question.equals(question)))
            .limit(MOST_REOPENED)
            .toList();
    for (int at = 0; at < reopened.size(); at++) {
      topics.add(
          new Topic(
              "open-" + (at + 1),
              reopened.get(at),
              known(reopened.get(at)).map(Topic::part).orElse(Part.CONCEPT)));
    }
    return topics;
  }

  /**
   * The questions that every idea is asked. One that was passed over is no open point of a spec.
   */
  static List<String> stock() {
    return Stream.concat(
            standard().map(Topic::question), Stream.of(Point.values()).map(point -> point.question))
        .toList();
  }

  private static Stream<Topic> standard() {
    return Stream.of(OPENING, EXPLORING, REFINING).flatMap(List::stream);
  }

  /** An answer to any other question makes no sense without it. */
  boolean isStandard() {
    return known(question).isPresent() || equals(SPARK);
  }

  private static Optional<Topic> known(String question) {
    return standard().filter(topic -> topic.question.equals(question)).findFirst();
  }
}
