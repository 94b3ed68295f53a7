package dev.tenon.workflow.review;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitId;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Page.Tone;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.Opinion;
import dev.tenon.workflow.findings.Severity;
import dev.tenon.workflow.findings.Specialist;
import dev.tenon.workflow.lessons.Faults;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scope.Subject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a review found, and what came of the fixes if there were any. */
public record ReviewReport(
    Subject subject, Review review, @Nullable String sarif, Repairs.@Nullable Result fixes)
    implements Report {
  @Override
  public boolean ok() {
    return review.failed().isEmpty()
        && review.open(Severity.CRITICAL).isEmpty()
        && (fixes == null || fixes.run().ok());
  }

  private String result() {
    if (!review.failed().isEmpty()) {
      return "incomplete";
    }
    if (!review.open(Severity.CRITICAL).isEmpty()) {
      return "critical";
    }
    return review.opinion().files() == 0 ? "empty" : "passed";
  }

  /** The outcome in one line. */
  public String headline() {
    String counts =
        Arrays.stream(Severity.values())
            .filter(severity -> !review.open(severity).isEmpty())
            .map(
                severity ->
                    severity == Severity.SUGGESTION
                        ? Words.count(review.open(severity).size(), "suggestion")
                        : review.open(severity).size() + " " + severity)
            .collect(joining(", "));
    String open = counts.isEmpty() ? "No open findings." : "Open findings: " + counts + ".";
    if (!review.failed().isEmpty()) {
      return "The review is incomplete: " + Words.list(review.failed()) + " failed. " + open;
    }
    return review.opinion().files() > 0
        ? open
        : "Nothing to review in "
            + review.target().what()
            + "."
            + (counts.isEmpty() ? "" : " " + open);
  }

  @Override
  public Json json() {
    Opinion opinion = review.opinion();
    return new Json()
        .put("ok", ok())
        .put("result", result())
        .put("headline", headline())
        .put("feature", subject.name())
        .put("target", review.target().what())
        .put("commit", review.target().commit())
        .put("base", review.target().span().base())
        .put("partial", !review.target().whole())
        .put("review", document().orElse(null))
        .put("sarif", sarif == null ? null : subject.project().shown(Path.of(sarif)))
        .put("files", opinion.files())
        .put("parts", opinion.parts())
        .put("specialists", Specialist.names(opinion.specialists()))
        .put("failedSpecialists", review.failed())
        .put(
            "failures",
            Json.each(
                opinion.failures(),
                failure ->
                    new Json()
                        .put("specialist", failure.specialist())
                        .put("reason", failure.reason())))
        .put("findings", Json.each(review.findings(), this::json))
        .put("cleared", review.cleared())
        .put(
            "dropped",
            Json.each(
                opinion.dropped(),
                dropped ->
                    new Json()
                        .put("specialist", dropped.specialist())
                        .put("severity", dropped.severity())
                        .put("place", dropped.place())
                        .put("title", dropped.title())
                        .put("reason", dropped.reason())))
        .put(
            "notSent",
            Json.each(
                opinion.unsent(),
                unsent ->
                    new Json().put("file", shown(unsent.file())).put("reason", unsent.reason())))
        .put("fixes", fixes == null ? null : fixes.run().json())
        .put("notes", new Faults(subject).offers("review"))
        .put("next", next().orElse(null));
  }

  private Json json(Finding finding) {
    String task =
        fixes != null && fixes.tasks().containsKey(finding.source())
            ? fixes.tasks().get(finding.source())
            : finding.standing().task();
    return new Json()
        .put("id", finding.id())
        .put("severity", finding.severity())
        .put("status", finding.state())
        .put("file", shown(finding.file()))
        .put("line", finding.line())
        .put("kind", finding.place().kind().name().toLowerCase(Locale.ROOT))
        .put("title", finding.title())
        .put("detail", finding.detail())
        .put("specialists", Specialist.names(finding.specialists()))
        .put("confidence", finding.confidence())
        .put("check", finding.check().isEmpty() ? null : finding.check())
        .put("task", task.isEmpty() ? null : task);
  }

  @Override
  public void describe(Page page) {
    Opinion opinion = review.opinion();
    if (opinion.parts() > 0) {
      page.line(opinion.summary(review.target().what()));
    } else if (opinion.files() > 0) {
      page.line("The code has not changed since its last review, which stands.");
    }
    for (Finding finding : review.open()) {
      page.end()
          .add(Tone.STRONG, finding.id() + " ")
          .add(tone(finding.severity()), finding.severity() + "  ")
          .line(
              shown(finding.file())
                  + (finding.line() == 0 ? "" : ":" + finding.line())
                  + finding.place().remark()
                  + "  "
                  + finding.title())
          .add("   ")
          .line(finding.detail())
          .line(
              Tone.FAINT,
              "   by "
                  + Words.list(Specialist.names(finding.specialists()))
                  + "; confidence "
                  + finding.confidence());
    }
    if (opinion.files() > 0) {
      page.end();
    }
    page.line(ok() ? Tone.GOOD : Tone.BAD, headline());
    opinion
        .failures()
        .forEach(
            failure ->
                row(page, Tone.BAD, "failed", failure.specialist() + ": " + failure.reason()));
    for (Finding.State state : List.of(Finding.State.FIXED, Finding.State.DISMISSED)) {
      row(
          page,
          Tone.FAINT,
          state.toString(),
          Words.list(
              review.findings().stream()
                  .filter(finding -> finding.state() == state)
                  .map(Finding::id)
                  .toList()));
    }
    row(page, Tone.GOOD, "cleared", Words.list(review.cleared()));
    opinion
        .dropped()
        .forEach(
            dropped ->
                row(
                    page,
                    Tone.WARNING,
                    "dropped",
                    dropped.place() + ": " + dropped.title() + " (" + dropped.reason() + ")"));
    row(
        page,
        Tone.WARNING,
        "not sent",
        Words.list(
            opinion.unsent().stream()
                .map(unsent -> shown(unsent.file()) + " (" + unsent.reason() + ")")
                .toList()));
    row(
        page,
        Tone.FAINT,
        "saved in",
        Stream.concat(
                document().stream(),
                Stream.ofNullable(sarif).map(file -> subject.project().shown(Path.of(file))))
            .collect(joining(", ")));
    if (fixes != null) {
      row(page, Tone.WARNING, "unchecked", Words.list(fixes.run().result().unchecked()));
      row(page, Tone.WARNING, "weak", Words.list(fixes.run().result().weak()));
      Stream.of(
              fixes.run().result().failed(),
              fixes.run().result().blocked(),
              fixes.run().result().regressed())
          .forEach(each -> each.forEach((id, why) -> row(page, Tone.BAD, "task", id + ": " + why)));
      fixes.run().result().notes().forEach(note -> row(page, Tone.WARNING, "note", note));
    }
    new Faults(subject).offers("review").forEach(offer -> row(page, Tone.WARNING, "note", offer));
    next().ifPresent(page::next);
  }

  private static Tone tone(Severity severity) {
    return switch (severity) {
      case CRITICAL -> Tone.BAD;
      case IMPORTANT -> Tone.WARNING;
      case SUGGESTION -> Tone.PLAIN;
    };
  }

  private static void row(Page page, Tone tone, String label, String text) {
    if (!text.isEmpty()) {
      page.add(tone, "  " + Page.padded(label, 11)).line(text);
    }
  }

  private Optional<String> next() {
    Target target = review.target();
    if (fixes != null && !fixes.run().ok()) {
      return Optional.of(fixes.run().json().string("next"));
    }
    if (review.opinion().files() == 0) {
      return Optional.of("tenon review HEAD").filter(last -> target.whole() && !subject.hasPlan());
    }
    if (!target.isCommitted()
        || !subject.project().repository().contains("HEAD", target.commit())) {
      return Optional.empty();
    }
    String again =
        "tenon review"
            + (target.whole()
                ? subject.argument()
                : " "
                    + CommitId.recorded(target.span().base())
                    + ".."
                    + CommitId.recorded(target.commit()));
    if (!review.failed().isEmpty()) {
      return Optional.of(again);
    }
    if (review.open().stream().anyMatch(finding -> finding.severity() != Severity.SUGGESTION)) {
      return Optional.of(again + " --fix");
    }
    return Optional.of("tenon verify" + subject.argument()).filter(verify -> target.whole());
  }

  private Optional<String> document() {
    return Optional.of(subject.document("review.md"))
        .filter(Files::exists)
        .map(subject.project()::shown);
  }

  private String shown(String file) {
    return subject.project().shownFromRoot(file);
  }
}
