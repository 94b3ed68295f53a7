package dev.tenon.discovery.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.discovery.thinking.ConfirmedReplacement.State;
import dev.tenon.feature.documents.FeatureDocuments;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What a sitting found, and what became of the document. */
record ThinkingReport(
    Project project,
    ThinkingMode mode,
    String words,
    ThinkingSubject subject,
    List<TechniqueRound> rounds,
    String reasoning,
    ConfirmedReplacement.Result result,
    List<Path> copies)
    implements Report {
  private String shown(String file) {
    return project.shown(Path.of(file));
  }

  private boolean unapproved() {
    return result.state() == State.SAVED
        && !FeatureDocuments.isApproved(
            new MarkdownDocument(project, subject.path(), result.text()));
  }

  private long inferred() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == TechniqueAnswer.Basis.INFERRED)
        .count();
  }

  private boolean recorded() {
    return rounds.stream().anyMatch(TechniqueRound::isAnswered);
  }

  private List<String> unasked() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == TechniqueAnswer.Basis.UNASKED)
        .map(TechniqueAnswer::question)
        .toList();
  }

  private String next() {
    if (!recorded() && !unasked().isEmpty()) {
      return "tenon "
          + mode
          + " "
          + (Files.exists(subject.path())
              ? SafeNames.quoted(shown(subject.file()))
              : SafeNames.quoted(words))
          + " --technique "
          + rounds.stream().map(round -> round.technique().id()).collect(joining(","));
    }
    return Files.exists(subject.path()) ? subject.next(project, mode) : "tenon " + mode + " --list";
  }

  @Override
  public Json json() {
    return new Json()
        .put("subject", subject.kind().toString())
        .put("document", shown(subject.file()))
        .put("outcome", result.state().name().toLowerCase(Locale.ROOT))
        .put(
            "techniques",
            Json.each(
                rounds,
                round ->
                    new Json().put("id", round.technique().id()).put("synthesis", round.summary())))
        .put("record", recorded() ? shown(reasoning) : null)
        .put("unanswered", unasked())
        .put("kept", result.kept().isEmpty() ? null : shown(result.kept()))
        .put("text", result.state() == State.PRINTED ? result.text() : null)
        .put("copies", copies.stream().map(project::shown).toList())
        .put("inferred", inferred())
        .put("unapproved", unapproved())
        .put("next", next());
  }

  @Override
  public void describe(ReportPage page) {
    if (result.state() == State.PRINTED) {
      result.text().lines().forEach(page.verbatim()::line);
      return;
    }
    for (TechniqueRound round : rounds) {
      page.line(ReportPage.Tone.STRONG, round.technique().name());
      round
          .summary()
          .lines()
          .filter(line -> !line.isEmpty())
          .forEach(
              line ->
                  page.line("  " + MarkdownEscaper.read(line.replaceFirst("^### (.*)", "$1:"))));
    }
    boolean saved = result.state() == State.SAVED;
    page.line(
        ReportPage.Tone.STRONG,
        saved ? "Refined " + shown(subject.file()) : "No document was changed.");
    if (rounds.isEmpty()) {
      page.line("Every technique that fits has been applied. Repeat one with --technique.");
    } else if (recorded()) {
      page.line("  reasoning  " + shown(reasoning));
    }
    if (!unasked().isEmpty()) {
      page.line(
          ReportPage.Tone.WARNING,
          "With no model, --yes answers nothing. Leave it out, or add --agent or --host:");
      unasked().forEach(question -> page.line("  - " + question));
    }
    if (!result.kept().isEmpty()) {
      page.line((saved ? "  old text   " : "  declined   ") + shown(result.kept()));
    }
    copies.forEach(copy -> page.line("  copy       " + project.shown(copy)));
    if (inferred() > 0) {
      page.line(
          ReportPage.Tone.WARNING,
          "--yes took "
              + Strings.count(inferred(), "suggestion")
              + ", marked "
              + TechniqueAnswer.INFERRED
              + ".");
    }
    if (unapproved()) {
      page.line(ReportPage.Tone.WARNING, "The contract has changed, so it is no longer approved.");
    }
    page.next(next());
  }
}
