package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.system.StoredAs;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A summary of what the answers to one technique have shown. */
@StoredAs("Synthesis")
record ThinkingTechniqueSummary(
    @JsonPropertyDescription("Variations found, or problems found") List<String> found,
    @JsonPropertyDescription("Directions worth a look, or weak assumptions") List<String> open,
    @JsonPropertyDescription("What the document should take in") List<String> changes,
    List<String> insights) {

  /** Builds a summary without a model, by listing the answers as they are. */
  static ThinkingTechniqueSummary of(List<BrainstormQuestionAnswer> answers) {
    return new ThinkingTechniqueSummary(
        List.of(),
        answers.stream()
            .filter(answer -> answer.basis() == BrainstormQuestionAnswer.Basis.OPEN)
            .map(BrainstormQuestionAnswer::line)
            .toList(),
        answers.stream()
            .filter(
                answer ->
                    answer.wasAnswered() && answer.basis() != BrainstormQuestionAnswer.Basis.OPEN)
            .map(BrainstormQuestionAnswer::line)
            .toList(),
        List.of());
  }

  List<String> problems() {
    return markdown(BrainstormCritiqueMode.CRITIQUE).isEmpty()
        ? List.of("every list is empty; say what the answers showed")
        : List.of();
  }

  String markdown(BrainstormCritiqueMode mode) {
    boolean isBrainstorm = mode == BrainstormCritiqueMode.BRAINSTORM;
    return Stream.of(
            Map.entry(isBrainstorm ? "Variations" : "Problems", found),
            Map.entry(isBrainstorm ? "Directions" : "Weak assumptions", open),
            Map.entry(isBrainstorm ? "To take in" : "Improvements", changes),
            Map.entry("Insights", insights))
        .filter(part -> !MarkdownBuilder.list(part.getValue()).isEmpty())
        .map(part -> "### " + part.getKey() + "\n\n" + MarkdownBuilder.list(part.getValue()))
        .collect(joining("\n\n"));
  }
}
