package dev.tenon.discovery.thinking;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.discovery.interview.InterviewTurn;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The questions of one technique. */
@StoredAs("Sheet")
record TechniqueQuestions(
    @JsonPropertyDescription("Empty if you give `interview`, and otherwise four to six")
        List<Query> questions,
    @JsonPropertyDescription(
            "Facts that you looked up and that the questions are based on, each with its source")
        @Nullable List<String> findings,
    @JsonPropertyDescription("Only if the prompt asks for it: the best techniques, best first")
        @Nullable List<RankedTechnique> ranking,
    @JsonPropertyDescription(InterviewTurn.FIRST) @Nullable InterviewTurn interview) {

  @StoredAs("RankedTechnique")
  record RankedTechnique(
      String id,
      @JsonPropertyDescription("What it could reveal about this subject, in one sentence")
          String reason) {}

  @StoredAs("Query")
  record Query(
      String question,
      @JsonPropertyDescription("Two to four concrete answers, the one that you recommend first")
          List<String> suggestions,
      @JsonPropertyDescription(
              "Only if an earlier answer on this topic would make the question needless")
          @Nullable QuestionTopic topic) {}

  List<String> problems() {
    var problems = new ArrayList<String>();
    if (questions.size() < 4 || questions.size() > 6) {
      problems.add("there must be 4 to 6 questions, not " + questions.size());
    }
    if (questions.stream().map(Query::question).distinct().count() < questions.size()) {
      problems.add("a question is asked twice");
    }
    for (Query query : questions) {
      long count = query.suggestions.stream().distinct().count();
      if (query.question.isBlank()
          || count < 2
          || count > 4
          || query.suggestions.stream().anyMatch(String::isBlank)) {
        problems.add("\"" + query.question + "\" must be a question with 2 to 4 suggestions");
      }
    }
    return problems;
  }

  /**
   * Validates a model's questions. They must also be specific to the subject, and must not just
   * repeat the technique's built-in questions.
   */
  List<String> problems(TechniqueQuestions stock) {
    var problems = new ArrayList<>(interview == null ? problems() : List.of());
    (interview == null
            ? questions.stream().map(Query::question)
            : interview.questions().stream().map(InterviewTurn.NextQuestion::question))
        .filter(
            question ->
                stock.questions.stream()
                    .anyMatch(own -> own.question.equalsIgnoreCase(question.strip())))
        .forEach(
            question ->
                problems.add("\"" + question + "\" is generic; name something from the subject"));
    return problems;
  }
}
