package dev.tenon.cli.report;

import static java.util.stream.Collectors.joining;

import dev.tenon.run.engine.RunResult;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.ReviewPanelResult;
import dev.tenon.verification.findings.SpecialistReviewer;
import dev.tenon.verification.review.CompletedReview;
import dev.tenon.verification.review.ReviewReport;
import dev.tenon.workflow.ReportTextStyle;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Prints a review's findings. */
final class ReviewPrinter {

  private ReviewPrinter() {}

  static void print(ReviewReport report, ReportOutput page) {
    CompletedReview review = report.review();
    ReviewPanelResult panelResult = review.opinion();
    if (panelResult.parts() > 0) {
      page.line(panelResult.summary(review.target().what()));
    } else if (panelResult.files() > 0) {
      page.line("The code has not changed since its last review, so that review remains valid.");
    }
    for (ReviewFinding finding : review.openFindings()) {
      page.endLine()
          .add(ReportTextStyle.STRONG, finding.id() + " ")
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
              ReportTextStyle.FAINT,
              "   by "
                  + Strings.list(SpecialistReviewer.names(finding.specialists()))
                  + "; confidence "
                  + finding.confidence());
    }
    if (panelResult.files() > 0) {
      page.endLine();
    }
    page.line(report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD, report.headline());
    panelResult
        .failures()
        .forEach(
            failure ->
                page.row(
                    ReportTextStyle.BAD, "failed", failure.specialist() + ": " + failure.reason()));
    for (ReviewFinding.State state :
        List.of(ReviewFinding.State.FIXED, ReviewFinding.State.DISMISSED)) {
      page.row(
          ReportTextStyle.FAINT,
          state.toString(),
          Strings.list(
              review.findings().stream()
                  .filter(finding -> finding.state() == state)
                  .map(ReviewFinding::id)
                  .toList()));
    }
    page.row(ReportTextStyle.GOOD, "cleared", Strings.list(review.cleared()));
    panelResult
        .dropped()
        .forEach(
            dropped ->
                page.row(
                    ReportTextStyle.WARNING,
                    "dropped",
                    dropped.place() + ": " + dropped.title() + " (" + dropped.reason() + ")"));
    page.row(
        ReportTextStyle.WARNING,
        "not sent",
        Strings.list(
            panelResult.unsent().stream()
                .map(unsent -> report.displayPath(unsent.file()) + " (" + unsent.reason() + ")")
                .toList()));
    page.row(
        ReportTextStyle.FAINT,
        "saved in",
        Stream.concat(
                report.document().stream(),
                Stream.ofNullable(report.sarif())
                    .map(file -> report.scope().project().displayPath(Path.of(file))))
            .collect(joining(", ")));
    if (report.fixes() != null) {
      RunResult fixes = report.fixes().run().result();
      page.row(ReportTextStyle.WARNING, "unchecked", Strings.list(fixes.unchecked()));
      page.row(ReportTextStyle.WARNING, "weak", Strings.list(fixes.weak()));
      Stream.of(fixes.failed(), fixes.blocked(), fixes.regressed())
          .forEach(
              each ->
                  each.forEach(
                      (id, why) -> page.row(ReportTextStyle.BAD, "task", id + ": " + why)));
      fixes.notes().forEach(note -> page.row(ReportTextStyle.WARNING, "note", note));
    }
    report.notes().forEach(offer -> page.row(ReportTextStyle.WARNING, "note", offer));
    report.next().ifPresent(page::nextCommand);
  }

  private static ReportTextStyle tone(FindingSeverity severity) {
    return switch (severity) {
      case CRITICAL -> ReportTextStyle.BAD;
      case IMPORTANT -> ReportTextStyle.WARNING;
      case SUGGESTION -> ReportTextStyle.PLAIN;
    };
  }
}
