package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.documents.NonAnswers;
import dev.tenon.feature.documents.UntestableCriteria;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApproval;
import dev.tenon.system.Strings;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The interview that is used when no model is available. It asks fixed questions, and scores the
 * answers with simple checks of their wording.
 */
final class SpecQuestionnaire {
  private static final Pattern BULLET =
      Pattern.compile("(?m)^\\h*(?:[-*+]|\\d+[.)])\\s+(?:\\[[ xX]]\\s+)?");

  private final Map<ConfidenceDimension, String> answers = new EnumMap<>(ConfidenceDimension.class);

  private final SourceSections source;

  /** Asks questions until the confidence score is high enough, or the user stops. */
  SpecQuestionnaire(FlowSession session, String description) {
    this.source = new SourceSections(description);
    for (ConfidenceDimension dimension : ConfidenceDimension.values()) {
      source.answer(dimension).ifPresent(text -> answers.put(dimension, text));
    }
    for (int round = 1; !confidence().isSufficient(); round++) {
      var questions = new LinkedHashMap<String, Question>();
      var keys = new HashMap<String, ConfidenceDimension>();
      for (ConfidenceDimension dimension : weakDimensions()) {
        String key = DocumentApproval.key(dimension.name().toLowerCase(Locale.ROOT), round);
        keys.put(key, dimension);
        questions.put(
            key,
            Question.of(
                (questions.isEmpty()
                        ? confidence().describe() + " Answer `stop` to end the questions early.\n\n"
                        : "")
                    + (answerProblem(dimension) + " " + dimension.question).strip()));
      }
      QuestionRound asked = QuestionRound.ask(session, questions);
      asked
          .answers()
          .forEach(
              (key, answer) -> {
                if (!NonAnswers.isUnknown(answer)) {
                  answers.put(requireNonNull(keys.get(key)), answer);
                }
              });
      if (asked.stopped()) {
        return;
      }
    }
  }

  /**
   * Splits an answer into items: at list markers if it has any, else at line ends and semicolons.
   */
  static List<String> splitItems(String answer) {
    return Stream.of(answer.split(BULLET.matcher(answer).find() ? BULLET.pattern() : ";|\\R"))
        .map(item -> Strings.oneLine(item).replaceFirst("^\\[[ xX]] ", ""))
        // An opening such as "It must:" introduces the list, and is not an item.
        .filter(item -> !item.endsWith(":") || !Strings.oneLine(answer).startsWith(item))
        .filter(item -> !item.isEmpty())
        .toList();
  }

  ConfidenceScore confidence() {
    var points = new EnumMap<ConfidenceDimension, Integer>(ConfidenceDimension.class);
    for (ConfidenceDimension dimension : ConfidenceDimension.values()) {
      points.put(
          dimension,
          answer(dimension).isEmpty()
              ? 0
              : answerProblem(dimension).isEmpty() ? ConfidenceScore.FULL : ConfidenceScore.HALF);
    }
    return new ConfidenceScore(points);
  }

  SpecInterview interview() {
    return new SpecInterview(
        confidence(),
        source.decisions(),
        Stream.concat(
                weakDimensions().stream()
                    .map(
                        dimension ->
                            (answerProblem(dimension)
                                    + " "
                                    + dimension.question.replaceFirst("\\?.*", "?"))
                                .strip()),
                source.openQuestions().stream())
            .toList());
  }

  FeatureContract contract(String title) {
    return new FeatureContract(
        title,
        answer(ConfidenceDimension.PROBLEM),
        splitItems(answer(ConfidenceDimension.GOALS)),
        splitItems(answer(ConfidenceDimension.SUCCESS)),
        splitItems(answer(ConfidenceDimension.SCOPE)),
        splitItems(answer(ConfidenceDimension.CONSISTENCY)),
        List.of());
  }

  private List<ConfidenceDimension> weakDimensions() {
    ConfidenceScore confidence = confidence();
    return Arrays.stream(ConfidenceDimension.values())
        .filter(dimension -> confidence.pointsFor(dimension) < ConfidenceScore.FULL)
        .toList();
  }

  private String answer(ConfidenceDimension dimension) {
    return answers.getOrDefault(dimension, "").strip();
  }

  private String answerProblem(ConfidenceDimension dimension) {
    Stream<String> items = splitItems(answer(dimension)).stream();
    return switch (dimension) {
      case PROBLEM -> "";
      case GOALS, SUCCESS, SCOPE ->
          items
              .flatMap(item -> UntestableCriteria.vagueWord(item).stream())
              .findFirst()
              .map(
                  word ->
                      "\"" + word + "\" could mean anything: give a number, or what must be seen.")
              .orElse("");
      case CONSISTENCY ->
          items
              .filter(
                  item ->
                      splitItems(answer(ConfidenceDimension.SCOPE)).stream()
                          .anyMatch(item::equalsIgnoreCase))
              .findFirst()
              .map(item -> "\"" + item + "\" is both in and out.")
              .orElse("");
    };
  }
}
