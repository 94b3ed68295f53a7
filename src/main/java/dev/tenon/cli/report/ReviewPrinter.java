package dev.tenon.cli.report;

import static java.util.stream.Collectors.joining;

import dev.tenon.run.engine.RunResult;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.PanelResult;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.SpecialistReviewer;
import dev.tenon.verification.review.CompletedReview;
import dev.tenon.verification.review.ReviewReport;
import dev.tenon.workflow.Tone;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Prints a review's findings. */
final class ReviewPrinter {

  private ReviewPrinter() {}

  static void print(ReviewReport report, ReportPage page) {
    CompletedReview review = report.review();
    PanelResult panelResult = review.opinion();
    if (panelResult.parts() > 0) {
      page.line(panelResult.summary(review.target().what()));
    } else if (panelResult.files() > 0) {
      page.line("The code has not changed since its last review, which stands.");
    }
    for (ReviewFinding finding : review.openFindings()) {
      page.endLine()
          .add(Tone.STRONG, finding.id() + " ")
          .add(tone(finding.severity()), finding.severity() + "  ")
          .line(
              report.displayPath(finding.file())
                  + (finding.line() == 0 ? "" : ":" + finding.line())
                  + finding.place().remark()
                  + "  "
                  + finding.title())
          .add("   ")
          .line(finding.detail())
          .line(
              Tone.FAINT,
              "   by "
                  + Strings.list(SpecialistReviewer.names(finding.specialists()))
                  + "; confidence "
                  + finding.confidence());
    }
    if (panelResult.files() > 0) {
      page.endLine();
    }
    page.line(report.ok() ? Tone.GOOD : Tone.BAD, report.headline());
    panelResult
        .failures()
        .forEach(
            failure ->
                row(page, Tone.BAD, "failed", failure.specialist() + ": " + failure.reason()));
    for (ReviewFinding.State state :
        List.of(ReviewFinding.State.FIXED, ReviewFinding.State.DISMISSED)) {
      row(
          page,
          Tone.FAINT,
          state.toString(),
          Strings.list(
              review.findings().stream()
                  .filter(finding -> finding.state() == state)
                  .map(ReviewFinding::id)
                  .toList()));
    }
    row(page, Tone.GOOD, "cleared", Strings.list(review.cleared()));
    panelResult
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
        Strings.list(
            panelResult.unsent().stream()
                .map(unsent -> report.displayPath(unsent.file()) + " (" + unsent.reason() + ")")
                .toList()));
    row(
        page,
        Tone.FAINT,
        "saved in",
        Stream.concat(
                report.document().stream(),
                Stream.ofNullable(report.sarif())
                    .map(file -> report.scope().project().displayPath(Path.of(file))))
            .collect(joining(", ")));
    if (report.fixes() != null) {
      RunResult fixes = report.fixes().run().result();
      row(page, Tone.WARNING, "unchecked", Strings.list(fixes.unchecked()));
      row(page, Tone.WARNING, "weak", Strings.list(fixes.weak()));
      Stream.of(fixes.failed(), fixes.blocked(), fixes.regressed())
          .forEach(each -> each.forEach((id, why) -> row(page, Tone.BAD, "task", id + ": " + why)));
      fixes.notes().forEach(note -> row(page, Tone.WARNING, "note", note));
    }
    report.notes().forEach(offer -> row(page, Tone.WARNING, "note", offer));
    report.next().ifPresent(page::nextCommand);
  }

  private static Tone tone(FindingSeverity severity) {
    return switch (severity) {
      case CRITICAL -> Tone.BAD;
      case IMPORTANT -> Tone.WARNING;
      case SUGGESTION -> Tone.PLAIN;
    };
  }

  private static void row(ReportPage page, Tone tone, String label, String text) {
    if (!text.isEmpty()) {
      page.add(tone, "  " + Strings.padded(label, 11)).line(text);
    }
  }
}
