package dev.tenon.discovery.interview;

import dev.tenon.discovery.interview.InterviewTurn.NextQuestion;
import dev.tenon.flow.DecisionRecorder;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.project.decisions.DecisionKind;
import dev.tenon.project.decisions.DecisionRecord;
import dev.tenon.project.knowledge.TextSimilarity;
import dev.tenon.system.Strings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds a model's questions that the user has answered in other words. A question is certainly
 * answered if the model itself names the topic or the entry, and nothing that is missing. Similar
 * wording proves nothing, so the model is only asked to look at such a question again.
 */
record RepeatedQuestionDetector(DecisionRecorder decisions, List<InterviewExchange> exchanges) {
  private static final Set<String> QUESTION_WORDS =
      TextSimilarity.stems(
          "how who why where does did you your they their many much could would suppose");

  /**
   * Returns the answer that makes the question needless, and tells the user that it is not asked.
   */
  Optional<String> reuseAnswer(NextQuestion question) {
    return decisions.reuseEntries(question.text(), answeringEntries(question));
  }

  private List<DecisionEntry> answeringEntries(NextQuestion question) {
    DecisionRecord known = decisions.known();
    if (question.isFollowUp()) {
      return known.entriesAnswering(question.text(), null);
    }
    Stream<DecisionEntry> named =
        question
            .closestId()
            .flatMap(known::find)
            .filter(entry -> entry.kind() != DecisionKind.OPEN_QUESTION)
            .stream();
    return Stream.concat(known.entriesAnswering(question.text(), question.topic()).stream(), named)
        .distinct()
        .toList();
  }

  /** Returns what the model is told about a question that may be a repeat. */
  Optional<String> doubt(NextQuestion question) {
    if (!answeringEntries(question).isEmpty()) {
      return Optional.empty();
    }
    String quoted = "\"" + question.text() + "\"";
    return question
        .closestId()
        .filter(id -> decisions.known().find(id).isEmpty())
        .map(
            id ->
                quoted
                    + " names "
                    + id
                    + " as `closest`, which is neither `new` nor the id of a recorded entry")
        .or(
            () ->
                answeredQuestions()
                    .filter(
                        earlier ->
                            !question.isFollowUp() && areAlike(earlier.getKey(), question.text()))
                    .findFirst()
                    .map(
                        earlier ->
                            quoted
                                + " is much like \""
                                + earlier.getKey()
                                + "\", to which the user said \""
                                + Strings.head(Strings.oneLine(earlier.getValue()), 200)
                                + "\"; leave it out, or say in `missing` what that answer leaves open"));
  }

  /**
   * Returns each question with its answer. An answer about the whole product may not hold for a
   * feature.
   */
  private Stream<Map.Entry<String, String>> answeredQuestions() {
    DecisionRecord known = decisions.known();
    Stream<Map.Entry<String, String>> recorded =
        known.entries().stream()
            .map(entry -> entry.answer().isEmpty() ? entry.source().question() : entry.text())
            .flatMap(
                asked ->
                    known.answerTo(asked, null).map(answer -> Map.entry(asked, answer)).stream());
    return Stream.concat(
        recorded,
        exchanges.stream()
            .filter(InterviewExchange::isAnsweredByUser)
            .map(each -> Map.entry(each.question(), each.answer())));
  }

  // A question in the very same words is dropped without asking the model.
  private static boolean areAlike(String one, String other) {
    Set<String> first = subjectWords(one);
    Set<String> second = subjectWords(other);
    long shared = first.stream().filter(second::contains).count();
    return shared >= 2
        && 2 * shared >= Math.max(first.size(), second.size())
        && 3 * shared >= 2L * Math.min(first.size(), second.size())
        && !TextSimilarity.key(one).equals(TextSimilarity.key(other));
  }

  private static Set<String> subjectWords(String question) {
    var words = new HashSet<>(TextSimilarity.stems(question));
    words.removeAll(QUESTION_WORDS);
    return words;
  }
}
