package dev.tenon.workflow.thinking;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Prose;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.document.Paper;
import dev.tenon.workflow.document.Trail;
import dev.tenon.workflow.thinking.Replacement.State;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What a sitting found, and what became of the document. */
record ThinkingReport(
    Project project,
    Mode mode,
    String words,
    Subject subject,
    List<Round> rounds,
    String reasoning,
    Replacement.Result result,
    List<Path> copies)
    implements Report {
  private String shown(String file) {
    return project.shown(Path.of(file));
  }

  private boolean unapproved() {
    return result.state() == State.SAVED
        && !Trail.isApproved(new Paper(project, subject.path(), result.text()));
  }

  private long inferred() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == Answer.Basis.INFERRED)
        .count();
  }

  private boolean recorded() {
    return rounds.stream().anyMatch(Round::isAnswered);
  }

  private List<String> unasked() {
    return rounds.stream()
        .flatMap(round -> round.answers().stream())
        .filter(answer -> answer.basis() == Answer.Basis.UNASKED)
        .map(Answer::question)
        .toList();
  }

  private String next() {
    if (!recorded() && !unasked().isEmpty()) {
      return "tenon "
          + mode
          + " "
          + (Files.exists(subject.path())
              ? Names.quoted(shown(subject.file()))
              : Names.quoted(words))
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
  public void describe(Page page) {
    if (result.state() == State.PRINTED) {
      result.text().lines().forEach(page.verbatim()::line);
      return;
    }
    for (Round round : rounds) {
      page.line(Page.Tone.STRONG, round.technique().name());
      round
          .summary()
          .lines()
          .filter(line -> !line.isEmpty())
          .forEach(line -> page.line("  " + Prose.read(line.replaceFirst("^### (.*)", "$1:"))));
    }
    boolean saved = result.state() == State.SAVED;
    page.line(
        Page.Tone.STRONG, saved ? "Refined " + shown(subject.file()) : "No document was changed.");
    if (rounds.isEmpty()) {
      page.line("Every technique that fits has been applied. Repeat one with --technique.");
    } else if (recorded()) {
      page.line("  reasoning  " + shown(reasoning));
    }
    if (!unasked().isEmpty()) {
      page.line(
          Page.Tone.WARNING,
          "With no model, --yes answers nothing. Leave it out, or add --agent or --host:");
      unasked().forEach(question -> page.line("  - " + question));
    }
    if (!result.kept().isEmpty()) {
      page.line((saved ? "  old text   " : "  declined   ") + shown(result.kept()));
    }
    copies.forEach(copy -> page.line("  copy       " + project.shown(copy)));
    if (inferred() > 0) {
      page.line(
          Page.Tone.WARNING,
          "--yes took "
              + Words.count(inferred(), "suggestion")
              + ", marked "
              + Answer.INFERRED
              + ".");
    }
    if (unapproved()) {
      page.line(Page.Tone.WARNING, "The contract has changed, so it is no longer approved.");
    }
    page.next(next());
  }
}
