package dev.tenon.workflow.idea;

import dev.tenon.plan.Validation;
import dev.tenon.workflow.document.Answers;
import java.util.List;
import java.util.stream.Stream;

/** The verdict and the checklist. Both follow from the ratings and the draft alone. */
record Readiness(Idea idea) {
  static final String VALIDATED = "validated";

  record Item(String id, String title, boolean met, String remedy) {
    String missing() {
      return title + ": " + remedy;
    }
  }

  String verdict() {
    if (!idea.hasHad(IdeaWorkflow.Step.VALIDATE)) {
      return "untested";
    }
    if (!idea.rating(Point.PROBLEM).passes() || !idea.rating(Point.IMPACT).passes()) {
      return "not validated";
    }
    return Point.VALIDATION.stream().allMatch(point -> idea.rating(point).passes())
        ? VALIDATED
        : "needs work";
  }

  boolean isValidated() {
    return verdict().equals(VALIDATED);
  }

  List<Item> checklist() {
    String scope = idea.draft().get(Part.MVP.heading);
    return List.of(
        item(Point.PROBLEM),
        item(Point.USERS),
        item(Point.COMPETITION),
        item(Point.IMPACT),
        item(Point.DEMAND),
        item(Point.DIFFERENCE),
        new Item(
            "mvp",
            "MVP scope defined",
            !Answers.isUnknown(scope) && Validation.placeholder(scope).isEmpty(),
            "say in the draft what the smallest useful version does"));
  }

  List<String> missingToRefine() {
    return Point.VALIDATION.stream()
        .map(this::item)
        .filter(item -> !item.met)
        .map(Item::missing)
        .toList();
  }

  List<String> missingToGraduate() {
    return Stream.concat(
            missingToRefine().stream(),
            checklist().stream().filter(item -> !item.met).map(Item::missing))
        .distinct()
        .toList();
  }

  /** The step that would help most. */
  IdeaWorkflow.Step next() {
    boolean researched = item(Point.COMPETITION).met && item(Point.DEMAND).met;
    if (!isValidated()) {
      return researched || idea.hasHad(IdeaWorkflow.Step.RESEARCH)
          ? IdeaWorkflow.Step.VALIDATE
          : IdeaWorkflow.Step.RESEARCH;
    }
    if (!researched) {
      return IdeaWorkflow.Step.RESEARCH;
    }
    return idea.hasHad(IdeaWorkflow.Step.REFINE) && missingToGraduate().isEmpty()
        ? IdeaWorkflow.Step.GRADUATE
        : IdeaWorkflow.Step.REFINE;
  }

  private Item item(Point point) {
    Rating rating = idea.rating(point);
    // Data or quotes that show the problem are evidence of demand too.
    boolean implied =
        point == Point.DEMAND && idea.rating(Point.PROBLEM).level() == Rating.Level.STRONG;
    return new Item(
        point.key(),
        point.title,
        rating.passes() || implied,
        rating.advice().isBlank() ? point.advice : rating.advice());
  }
}
