package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.workflow.document.Md;
import java.util.List;
import java.util.stream.Stream;

/** One technique, applied. */
record Round(
    Technique technique, List<String> findings, List<Answer> answers, Synthesis synthesis) {
  boolean isAnswered() {
    return answers.stream().anyMatch(Answer::counts);
  }

  String summary() {
    return synthesis.markdown(technique.mode());
  }

  String dialogue() {
    return answers.stream()
        .map(
            answer ->
                Md.list(List.of(answer.line()))
                    + answer.asides().stream()
                        .map(aside -> "\n  - " + Md.line(aside))
                        .collect(joining()))
        .collect(joining("\n"));
  }

  String markdown() {
    // A synthesis that no model made would only repeat the answers.
    return Stream.of(
            "## " + Md.line(technique.name()),
            dialogue(),
            findings.isEmpty() ? "" : "### Findings\n\n" + Md.list(findings),
            synthesis.equals(Synthesis.of(answers)) ? "" : summary())
        .filter(part -> !part.isEmpty())
        .collect(joining("\n\n"));
  }
}
