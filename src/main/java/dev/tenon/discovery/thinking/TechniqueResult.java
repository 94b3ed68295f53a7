package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.List;
import java.util.stream.Stream;

/** The result of applying one technique: its findings, answers and summary. */
public record TechniqueResult(
    BrainstormCritiqueTechnique technique,
    List<String> findings,
    List<BrainstormQuestionAnswer> answers,
    ThinkingTechniqueSummary synthesis) {
  boolean isAnswered() {
    return answers.stream().anyMatch(BrainstormQuestionAnswer::wasAnswered);
  }

  public String summary() {
    return synthesis.markdown(technique.mode());
  }

  String dialogue() {
    return answers.stream()
        .map(
            answer ->
                MarkdownBuilder.list(List.of(answer.line()))
                    + answer.asides().stream()
                        .map(aside -> "\n  - " + MarkdownBuilder.line(aside))
                        .collect(joining()))
        .collect(joining("\n"));
  }

  String markdown() {
    // A summary that was made without a model only repeats the answers, so it is left out.
    return Stream.of(
            "## " + MarkdownBuilder.line(technique.name()),
            dialogue(),
            findings.isEmpty() ? "" : "### Findings\n\n" + MarkdownBuilder.list(findings),
            synthesis.equals(ThinkingTechniqueSummary.of(answers)) ? "" : summary())
        .filter(part -> !part.isEmpty())
        .collect(joining("\n\n"));
  }
}
