package dev.tenon.discovery.idea;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.NonAnswers;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.workflow.WorkflowContext;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Asks the user for evidence and has the answers rated. A model rates them if one is available, and
 * must quote the evidence. Otherwise the user rates them.
 */
record IdeaEvidenceInterview(
    WorkflowContext context, IdeaSnapshot ideaSnapshot, IdeaChanges ideaChanges) {
  private static final int SHORTEST_QUOTE = 12;

  @StoredAs("Strength")
  enum Strength {
    WEAK,
    MODERATE,
    STRONG
  }

  @StoredAs("Marks")
  record Marks(List<Mark> ratings) {}

  @StoredAs("Mark")
  record Mark(
      ValidationPoint point,
      Strength strength,
      @JsonPropertyDescription(
              "The words that bear it out, copied exactly from that answer or from one finding")
          String quote,
      @JsonPropertyDescription("If it is weak, the cheapest way to find out")
          @Nullable String advice) {}

  /**
   * Asks about each point, and returns the answers that were substantial enough to need rating. A
   * point that the user skips keeps its rating.
   */
  Map<ValidationPoint, String> hold(List<ValidationPoint> points) {
    var prompts = new LinkedHashMap<String, String>();
    points.forEach(
        point ->
            prompts.put(
                point.key(),
                point.question
                    + (ideaSnapshot.rating(point).passes()
                        ? " Say \"same\" to keep: " + ideaSnapshot.rating(point).basis()
                        : ideaSnapshot
                            .said(point)
                            .map(said -> " Say \"same\" for what you said before: " + said)
                            .orElse(" (or \"skip\")"))));
    Map<String, String> answers = new IdeaQuestions(context.session()).open(prompts);
    var toRate = new EnumMap<ValidationPoint, String>(ValidationPoint.class);
    for (ValidationPoint point : points) {
      String given = answers.getOrDefault(point.key(), "");
      boolean passedOver = given.matches("(?i)(?:same|skip)?\\.?");
      if (passedOver && ideaSnapshot.rating(point).level() != EvidenceRating.Level.OPEN) {
        continue;
      }
      String answer =
          passedOver
              ? ideaSnapshot.said(point).filter(any -> given.matches("(?i)same\\.?")).orElse("")
              : given;
      ideaChanges.heard(point.question, answer);
      if (NonAnswers.isUnknown(answer)) {
        ideaChanges.ratings.put(point, EvidenceRating.OPEN);
      } else if (point.failsOutright(answer)) {
        ideaChanges.ratings.put(
            point,
            new EvidenceRating(EvidenceRating.Level.WEAK, Strings.oneLine(answer), "tenon", ""));
      } else {
        toRate.put(point, answer);
      }
    }
    if (!toRate.isEmpty() && context.responders().canThink("planner")) {
      byModel(toRate);
    } else {
      byUser(toRate);
    }
    if (!toRate.isEmpty()) {
      ideaChanges.notes.add(
          MarkdownBuilder.list(
              toRate.keySet().stream()
                  .map(
                      point ->
                          point.title
                              + ": "
                              + rated(point).level().word()
                              + ", rated by the "
                              + rated(point).by())
                  .toList()));
    }
    return toRate;
  }

  private EvidenceRating rated(ValidationPoint point) {
    return ideaChanges.ratings.getOrDefault(point, EvidenceRating.OPEN);
  }

  private void byUser(Map<ValidationPoint, String> answers) {
    answers.forEach(
        (point, answer) -> {
          int chosen =
              new IdeaQuestions(context.session())
                  .choose(
                      "rate-" + point.key(),
                      point.title
                          + ": \""
                          + Strings.head(Strings.oneLine(answer), 200)
                          + "\"\nHow strong is that? In doubt, take the lower.",
                      point.scale());
          ideaChanges.ratings.put(
              point,
              new EvidenceRating(
                  EvidenceRating.Level.valueOf(Strength.values()[chosen].name()),
                  Strings.oneLine(answer),
                  "user",
                  ""));
        });
  }

  private void byModel(Map<ValidationPoint, String> answers) {
    List<Mark> marks = marks("rate", answers, "");
    String unfounded =
        marks.stream()
            .filter(mark -> mark.strength != Strength.WEAK && basis(mark, answers).isEmpty())
            .map(mark -> mark.point.name())
            .collect(joining(", "));
    for (Mark mark : unfounded.isEmpty() ? marks : marks("rate-again", answers, unfounded)) {
      Optional<String> basis = basis(mark, answers);
      if (basis.isEmpty() && mark.strength != Strength.WEAK) {
        ideaChanges.remarks.add(
            mark.point.title
                + " counts as weak: the model's rating quoted neither you nor a source.");
      }
      ideaChanges.ratings.put(
          mark.point,
          new EvidenceRating(
              basis.isEmpty()
                  ? EvidenceRating.Level.WEAK
                  : EvidenceRating.Level.valueOf(mark.strength.name()),
              basis.orElse(""),
              "model",
              Strings.oneLine(requireNonNullElse(mark.advice, ""))));
    }
  }

  private List<Mark> marks(String key, Map<ValidationPoint, String> answers, String unfounded) {
    String listed =
        answers.entrySet().stream()
            .map(
                entry ->
                    entry.getKey()
                        + ": "
                        + entry.getKey().question
                        + "\nScale: "
                        + String.join("; ", entry.getKey().scale())
                        + "\n"
                        + PromptRenderer.material(entry.getValue()))
            .collect(joining("\n\n"));
    return context
        .flow()
        .think(
            key,
            "planner",
            ideaSnapshot.prompt(
                context.project(), "idea-rate", Map.of("answers", listed, "unfounded", unfounded)),
            Marks.class,
            reply ->
                reply.ratings.stream()
                        .map(Mark::point)
                        .filter(answers::containsKey)
                        .sorted()
                        .toList()
                        .equals(List.copyOf(answers.keySet()))
                    ? List.of()
                    : List.of("rate each of " + answers.keySet() + " once"))
        .ratings
        .stream()
        .filter(mark -> answers.containsKey(mark.point))
        .toList();
  }

  /** Returns the whole answer or finding that contains the model's quote, if there is one. */
  private Optional<String> basis(Mark mark, Map<ValidationPoint, String> answers) {
    String quote = Strings.bare(mark.quote);
    return Stream.concat(
            Stream.of(answers.getOrDefault(mark.point, "")), ideaSnapshot.findings().stream())
        .filter(
            text ->
                !quote.isEmpty()
                    && Strings.bare(text).contains(quote)
                    && quote.length() >= Math.min(SHORTEST_QUOTE, Strings.bare(text).length()))
        .findFirst()
        .map(Strings::oneLine);
  }
}
