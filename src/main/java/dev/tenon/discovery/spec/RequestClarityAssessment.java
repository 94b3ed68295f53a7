package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model's assessment of how clear a request is. A rating earns more than half the points only if
 * it quotes the user's own words.
 */
@StoredAs("Assessment")
record RequestClarityAssessment(
    @JsonPropertyDescription("One for each dimension but CONSISTENCY") List<Rating> ratings,
    @JsonPropertyDescription(
            "Statements that still contradict each other, each pair in one sentence")
        List<String> contradictions,
    @JsonPropertyDescription("Empty if you give `interview`") List<Query> questions,
    @JsonPropertyDescription(
            "Your first turn of the interview. Give it if the prompt has you interview the user")
        @Nullable InterviewTurn interview) {

  @StoredAs("Level")
  enum Level {
    ABSENT(0),
    VAGUE(5),
    PARTIAL(10),
    MOSTLY(15),
    CLEAR(20);

    private final int points;

    Level(int points) {
      this.points = points;
    }
  }

  @StoredAs("Rating")
  record Rating(
      RequestClarityDimension dimension,
      Level level,
      @JsonPropertyDescription(
              "The user's own words that show it, exactly, from the request or an answer")
          @Nullable String quote) {}

  @StoredAs("Query")
  record Query(
      RequestClarityDimension dimension,
      String question,
      @JsonPropertyDescription("Two to four short answers, the one that you recommend first")
          List<String> options) {}

  /** Computes the score. {@code userText} is everything that the user has written or chosen. */
  RequestClarityScore confidence(String userText) {
    var points = new EnumMap<RequestClarityDimension, Integer>(RequestClarityDimension.class);
    for (Rating rating : ratings) {
      String quote = requireNonNullElse(rating.quote, "");
      boolean quotesUser =
          !Strings.normalizeWords(quote).isEmpty()
              && Strings.normalizeWords(userText).contains(Strings.normalizeWords(quote))
              && VagueCriterionDetector.vagueWord(quote).isEmpty();
      points.put(
          rating.dimension,
          Math.min(
              rating.level.points,
              quotesUser ? RequestClarityScore.FULL : RequestClarityScore.HALF));
    }
    points.put(
        RequestClarityDimension.CONSISTENCY,
        Math.max(0, RequestClarityScore.FULL - RequestClarityScore.HALF * contradictions.size()));
    return new RequestClarityScore(points);
  }

  /** Validates the reply. {@code turn} is its turn of an interview, if one may start now. */
  List<String> problems(String userText, @Nullable InterviewTurn turn) {
    var problems = new ArrayList<String>();
    Arrays.stream(RequestClarityDimension.values())
        .filter(
            dimension ->
                dimension != RequestClarityDimension.CONSISTENCY
                    && ratings.stream().filter(rating -> rating.dimension == dimension).count()
                        != 1)
        .forEach(dimension -> problems.add("rate " + dimension + " once"));
    RequestClarityScore confidence = confidence(userText);
    if (turn != null) {
      if (problems.isEmpty()
          && confidence.isLow()
          && turn.questions().isEmpty()
          && PlanDraftValidator.orEmpty(turn.research()).isEmpty()) {
        problems.add(
            confidence.describe()
                + " A rating whose quote is vague, or not the user's, scores at most 10. That is too little for a contract, so ask a question");
      }
      return problems;
    }
    if (problems.isEmpty() && questions.size() < confidence.minQuestions()) {
      problems.add(
          confidence.describe()
              + " A rating whose quote is vague, or not the user's, scores at most 10. Ask "
              + confidence.minQuestions()
              + " to "
              + confidence.maxQuestions()
              + " questions");
    }
    questions.stream()
        .filter(
            query ->
                query.question.isBlank()
                    || query.options.stream().filter(option -> !option.isBlank()).distinct().count()
                        < 2)
        .forEach(query -> problems.add("\"" + query.question + "\" needs two options or more"));
    return problems;
  }

  /** Returns the questions to ask, starting with those about the weakest dimensions. */
  List<Query> questionsToAsk(RequestClarityScore confidence) {
    return questions.stream()
        .sorted(Comparator.comparingInt(query -> confidence.pointsFor(query.dimension)))
        .limit(confidence.maxQuestions())
        .toList();
  }
}
