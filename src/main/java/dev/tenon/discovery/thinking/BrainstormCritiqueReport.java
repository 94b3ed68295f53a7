package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.discovery.thinking.ConfirmingFileReplacer.State;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.PipelineStepOrder;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The result of a brainstorm or critique: what was found, and whether the document was saved. */
public record BrainstormCritiqueReport(
    Project project,
    BrainstormCritiqueMode mode,
    String words,
    BrainstormCritiqueSubject subject,
    List<TechniqueResult> rounds,
    String reasoning,
    ConfirmingFileReplacer.Result result,
    List<Path> copies,
    PipelineStepOrder steps)
    implements Report {
  public String displayPath(String file) {
    return project.displayPath(Path.of(file));
  }

  public boolean needsNewApproval() {
    return result.state() == State.SAVED
        && !FeatureDocumentFinder.isApproved(
            new MarkdownDocument(project, subject.path(), result.text()));
  }

  public long inferredAnswerCount() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == BrainstormQuestionAnswer.Basis.INFERRED)
        .count();
  }

  public boolean hasRecord() {
    return rounds.stream().anyMatch(TechniqueResult::isAnswered);
  }

  public List<String> unaskedQuestions() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == BrainstormQuestionAnswer.Basis.UNASKED)
        .map(BrainstormQuestionAnswer::question)
        .toList();
  }

  public String next() {
    if (!hasRecord() && !unaskedQuestions().isEmpty()) {
      return "tenon "
          + mode
          + " "
          + (Files.exists(subject.path())
              ? SafeNames.shellQuote(displayPath(subject.file()))
              : SafeNames.shellQuote(words))
          + " --technique "
          + rounds.stream().map(round -> round.technique().id()).collect(joining(","));
    }
    return Files.exists(subject.path())
        ? subject.nextCommand(project, mode, steps)
        : "tenon " + mode + " --list";
  }

  @Override
  public Json json() {
    return new Json()
        .put("subject", subject.kind().toString())
        .put("document", displayPath(subject.file()))
        .put("outcome", result.state().name().toLowerCase(Locale.ROOT))
        .put(
            "techniques",
            Json.lazyList(
                rounds,
                round ->
                    new Json().put("id", round.technique().id()).put("synthesis", round.summary())))
        .put("record", hasRecord() ? displayPath(reasoning) : null)
        .put("unanswered", unaskedQuestions())
        .put("kept", result.kept().isEmpty() ? null : displayPath(result.kept()))
        .put("text", result.state() == State.PRINTED ? result.text() : null)
        .put("copies", copies.stream().map(project::displayPath).toList())
        .put("inferred", inferredAnswerCount())
        .put("unapproved", needsNewApproval())
        .put("next", next());
  }
}
