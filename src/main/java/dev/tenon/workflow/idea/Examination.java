package dev.tenon.workflow.idea;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.document.Answers;
import dev.tenon.workflow.document.Md;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks for evidence, and has it rated: by a model that must quote it, or else by the user. */
record Examination(Workbench bench, Recap recap, Sitting sitting) {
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
      Point point,
      Strength strength,
      @JsonPropertyDescription(
              "The words that bear it out, copied exactly from that answer or from one finding")
          String quote,
      @JsonPropertyDescription("If it is weak, the cheapest way to find out")
          @Nullable String advice) {}

  /** Returns the answers that say something. A point that is passed over keeps its rating. */
  Map<Point, String> hold(List<Point> points) {
    var prompts = new LinkedHashMap<String, String>();
    points.forEach(
        point ->
            prompts.put(
                point.key(),
                point.question
                    + (recap.rating(point).passes()
                        ? " Say \"same\" to keep: " + recap.rating(point).basis()
                        : recap
                            .said(point)
                            .map(said -> " Say \"same\" for what you said before: " + said)
                            .orElse(" (or \"skip\")"))));
    Map<String, String> answers = new Asking(bench.flow()).open(prompts);
    var toRate = new EnumMap<Point, String>(Point.class);
    for (Point point : points) {
      String given = answers.getOrDefault(point.key(), "");
      boolean passedOver = given.matches("(?i)(?:same|skip)?\\.?");
      if (passedOver && recap.rating(point).level() != Rating.Level.OPEN) {
        continue;
      }
      String answer =
          passedOver
              ? recap.said(point).filter(any -> given.matches("(?i)same\\.?")).orElse("")
              : given;
      sitting.heard(point.question, answer);
      if (Answers.isUnknown(answer)) {
        sitting.ratings.put(point, Rating.OPEN);
      } else if (point.failsOutright(answer)) {
        sitting.ratings.put(
            point, new Rating(Rating.Level.WEAK, Words.oneLine(answer), "tenon", ""));
      } else {
        toRate.put(point, answer);
      }
    }
    if (!toRate.isEmpty() && bench.flow().canThink("planner")) {
      byModel(toRate);
    } else {
      byUser(toRate);
    }
    if (!toRate.isEmpty()) {
      sitting.notes.add(
          Md.list(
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

  private Rating rated(Point point) {
    return sitting.ratings.getOrDefault(point, Rating.OPEN);
  }

  private void byUser(Map<Point, String> answers) {
    answers.forEach(
        (point, answer) -> {
          int chosen =
              new Asking(bench.flow())
                  .choose(
                      "rate-" + point.key(),
                      point.title
                          + ": \""
                          + Words.head(Words.oneLine(answer), 200)
                          + "\"\nHow strong is that? In doubt, take the lower.",
                      point.scale());
          sitting.ratings.put(
              point,
              new Rating(
                  Rating.Level.valueOf(Strength.values()[chosen].name()),
                  Words.oneLine(answer),
                  "user",
                  ""));
        });
  }

  private void byModel(Map<Point, String> answers) {
    List<Mark> marks = marks("rate", answers, "");
    String unfounded =
        marks.stream()
            .filter(mark -> mark.strength != Strength.WEAK && basis(mark, answers).isEmpty())
            .map(mark -> mark.point.name())
            .collect(joining(", "));
    for (Mark mark : unfounded.isEmpty() ? marks : marks("rate-again", answers, unfounded)) {
      Optional<String> basis = basis(mark, answers);
      if (basis.isEmpty() && mark.strength != Strength.WEAK) {
        sitting.remarks.add(
            mark.point.title
                + " counts as weak: the model's rating quoted neither you nor a source.");
      }
      sitting.ratings.put(
          mark.point,
          new Rating(
              basis.isEmpty() ? Rating.Level.WEAK : Rating.Level.valueOf(mark.strength.name()),
              basis.orElse(""),
              "model",
              Words.oneLine(requireNonNullElse(mark.advice, ""))));
    }
  }

  private List<Mark> marks(String key, Map<Point, String> answers, String unfounded) {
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
                        + Prompts.material(entry.getValue()))
            .collect(joining("\n\n"));
    return bench
        .flow()
        .think(
            key,
            "planner",
            recap.prompt(
                bench.project(), "idea-rate", Map.of("answers", listed, "unfounded", unfounded)),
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

  /** The whole answer or finding that holds the quote. */
  private Optional<String> basis(Mark mark, Map<Point, String> answers) {
    String quote = Words.bare(mark.quote);
    return Stream.concat(Stream.of(answers.getOrDefault(mark.point, "")), recap.findings().stream())
        .filter(
            text ->
                !quote.isEmpty()
                    && Words.bare(text).contains(quote)
                    && quote.length() >= Math.min(SHORTEST_QUOTE, Words.bare(text).length()))
        .findFirst()
        .map(Words::oneLine);
  }
}
