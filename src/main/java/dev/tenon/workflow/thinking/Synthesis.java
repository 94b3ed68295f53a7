package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.StoredAs;
import dev.tenon.workflow.document.Md;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What one technique brought to light. */
@StoredAs("Synthesis")
record Synthesis(
    @JsonPropertyDescription("Variations found, or problems found") List<String> found,
    @JsonPropertyDescription("Directions worth a look, or weak assumptions") List<String> open,
    @JsonPropertyDescription("What the document should take in") List<String> changes,
    List<String> insights) {

  /** With no model, the answers speak for themselves. */
  static Synthesis of(List<Answer> answers) {
    return new Synthesis(
        List.of(),
        answers.stream()
            .filter(answer -> answer.basis() == Answer.Basis.OPEN)
            .map(Answer::line)
            .toList(),
        answers.stream()
            .filter(answer -> answer.counts() && answer.basis() != Answer.Basis.OPEN)
            .map(Answer::line)
            .toList(),
        List.of());
  }

  List<String> problems() {
    return markdown(Mode.CRITIQUE).isEmpty()
        ? List.of("every list is empty; say what the answers showed")
        : List.of();
  }

  String markdown(Mode mode) {
    boolean wide = mode == Mode.BRAINSTORM;
    return Stream.of(
            Map.entry(wide ? "Variations" : "Problems", found),
            Map.entry(wide ? "Directions" : "Weak assumptions", open),
            Map.entry(wide ? "To take in" : "Improvements", changes),
            Map.entry("Insights", insights))
        .filter(part -> !Md.list(part.getValue()).isEmpty())
        .map(part -> "### " + part.getKey() + "\n\n" + Md.list(part.getValue()))
        .collect(joining("\n\n"));
  }
}
