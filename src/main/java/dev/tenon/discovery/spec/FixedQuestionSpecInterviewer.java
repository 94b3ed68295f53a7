package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.documents.VagueCriterionDetector;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.ModelExtractedDecision;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.system.Strings;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The interview that is used when no model is available. It asks fixed questions, and scores the
 * answers with simple checks of their wording.
 */
final class FixedQuestionSpecInterviewer {
  private static final Pattern BULLET =
      Pattern.compile("(?m)^\\h*(?:[-*+]|\\d+[.)])\\s+(?:\\[[ xX]]\\s+)?");

  private final Map<RequestClarityDimension, String> answers =
      new EnumMap<>(RequestClarityDimension.class);

  private final SourceDocumentSectionFinder source;

  /**
   * Asks questions until the confidence score is high enough, or the user stops.
   *
   * @param replacesContract whether the user describes the feature anew, so that earlier answers no
   *     longer hold
   */
  FixedQuestionSpecInterviewer(FlowSession session, String description, boolean replacesContract) {
    this.source = new SourceDocumentSectionFinder(description);
    var unused =
        session
            .decisions()
            .add(
                source.constraints().stream()
                    .map(
                        text ->
                            new ModelExtractedDecision(
                                DecisionKind.CONSTRAINT, text, null, null, null, null))
                    .toList());
    for (RequestClarityDimension dimension : RequestClarityDimension.values()) {
      source
          .answer(dimension)
          .or(
              () ->
                  replacesContract
                      ? Optional.empty()
                      : session.decisions().reuseAnswer(dimension.question, dimension.topic()))
          .ifPresent(text -> answers.put(dimension, text));
    }
    for (int round = 1; !confidence().isSufficient(); round++) {
      var questions = new LinkedHashMap<String, Question>();
      var keys = new HashMap<String, RequestClarityDimension>();
      for (RequestClarityDimension dimension : weakDimensions()) {
        String key = DocumentApprovalPrompt.key(dimension.name().toLowerCase(Locale.ROOT), round);
        keys.put(key, dimension);
        questions.put(
            key,
            Question.of(
                (questions.isEmpty()
                        ? confidence().describe() + " Answer `stop` to end the questions early.\n\n"
                        : "")
                    + (answerProblem(dimension) + " " + dimension.question).strip()));
      }
      InterviewRoundAnswers asked = InterviewRoundAnswers.ask(session, questions);
      asked
          .answers()
          .forEach(
              (key, answer) -> {
                RequestClarityDimension dimension = requireNonNull(keys.get(key));
                session
                    .decisions()
                    .recordAnswer(
                        dimension.question.replaceFirst("\\?.*", "?"), dimension.topic(), answer);
                if (!NonAnswerDetector.isUnknown(answer)) {
                  answers.put(dimension, answer);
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

  RequestClarityScore confidence() {
    var points = new EnumMap<RequestClarityDimension, Integer>(RequestClarityDimension.class);
    for (RequestClarityDimension dimension : RequestClarityDimension.values()) {
      points.put(
          dimension,
          answer(dimension).isEmpty()
              ? 0
              : answerProblem(dimension).isEmpty()
                  ? RequestClarityScore.FULL
                  : RequestClarityScore.HALF);
    }
    return new RequestClarityScore(points);
  }

  /**
   * Returns the result. It leaves out the source's decisions that only repeat the recorded
   * constraints.
   */
  SpecInterviewResult interview(DecisionRecord known) {
    String recorded =
        Strings.normalizeWords(
            known.constraints().stream()
                .map(DecisionEntry::statement)
                .collect(Collectors.joining(" ")));
    return new SpecInterviewResult(
        confidence(),
        source.decisions().stream()
            .filter(
                item ->
                    !recorded.contains(
                        Strings.normalizeWords(item.substring(item.indexOf(": ") + 1))))
            .toList(),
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
        answer(RequestClarityDimension.PROBLEM),
        splitItems(answer(RequestClarityDimension.GOALS)),
        splitItems(answer(RequestClarityDimension.SUCCESS)),
        splitItems(answer(RequestClarityDimension.SCOPE)),
        splitItems(answer(RequestClarityDimension.CONSISTENCY)),
        List.of(),
        null,
        source.users(),
        null,
        null);
  }

  private List<RequestClarityDimension> weakDimensions() {
    RequestClarityScore confidence = confidence();
    return Arrays.stream(RequestClarityDimension.values())
        .filter(dimension -> confidence.pointsFor(dimension) < RequestClarityScore.FULL)
        .toList();
  }

  private String answer(RequestClarityDimension dimension) {
    return answers.getOrDefault(dimension, "").strip();
  }

  private String answerProblem(RequestClarityDimension dimension) {
    Stream<String> items = splitItems(answer(dimension)).stream();
    return switch (dimension) {
      case PROBLEM -> "";
      case GOALS, SUCCESS, SCOPE ->
          items
              .flatMap(item -> VagueCriterionDetector.vagueWord(item).stream())
              .findFirst()
              .map(
                  word ->
                      "\""
                          + word
                          + "\" could mean anything. Give a number or an observable result.")
              .orElse("");
      case CONSISTENCY ->
          items
              .filter(
                  item ->
                      splitItems(answer(RequestClarityDimension.SCOPE)).stream()
                          .anyMatch(item::equalsIgnoreCase))
              .findFirst()
              .map(item -> "\"" + item + "\" is both in scope and out of scope.")
              .orElse("");
    };
  }
}
