package dev.tenon.cli.report;

import dev.tenon.pipeline.DroppedFlowReport;
import dev.tenon.pipeline.EndedFlowReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import dev.tenon.workflow.StoredReport;
import dev.tenon.workflow.guide.CommandGuideStepResult;
import dev.tenon.workflow.guide.ReportWithGuideSteps;

/** Prints reports that a flow has stored, the steps of guides, and the end of a dropped flow. */
final class StoredReportPrinter {

  private StoredReportPrinter() {}

  static void print(StoredReport stored, ReportOutput page) {
    for (StoredReport.Piece piece : stored.pieces()) {
      var unused = piece.tone() == null ? page.endLine() : page.add(piece.tone(), piece.text());
    }
  }

  static void print(ReportWithGuideSteps guided, ReportOutput page) {
    print(guided.report(), page);
    for (CommandGuideStepResult step : guided.steps()) {
      ReportTextStyle tone =
          switch (step.state()) {
            case DONE -> ReportTextStyle.GOOD;
            case FAILED -> ReportTextStyle.BAD;
            case LEFT -> ReportTextStyle.WARNING;
          };
      page.add(tone, "  " + Strings.padded(step.state(), 11)).line(step.label());
      if (step.state() != CommandGuideStepResult.State.DONE) {
        page.line(
            ReportTextStyle.FAINT,
            (step.place() + ": " + step.detail()).indent(13).stripTrailing());
      } else if (!step.detail().isEmpty()) {
        page.line(
            ReportTextStyle.FAINT, Strings.tail(step.detail(), 300).indent(13).stripTrailing());
      }
    }
    if (guided.report().next() != null) {
      page.nextCommand(guided.report().next());
    }
  }

  static void print(EndedFlowReport ended, ReportOutput page) {
    print(ended.report(), page);
    if (ended.report().next() != null) {
      page.nextCommand(ended.report().next());
    }
  }

  static void print(DroppedFlowReport report, ReportOutput page) {
    page.line(
        ReportTextStyle.STRONG, "Dropped " + report.flow() + ". Its command will now start over.");
    page.line("The files that it saved are kept. Its answers are in " + report.journal() + ".");
  }
}
