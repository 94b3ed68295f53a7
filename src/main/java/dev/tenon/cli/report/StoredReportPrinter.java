package dev.tenon.cli.report;

import dev.tenon.pipeline.DroppedFlowReport;
import dev.tenon.pipeline.EndedFlowReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.StoredReport;
import dev.tenon.workflow.Tone;
import dev.tenon.workflow.guide.GuideStepResult;
import dev.tenon.workflow.guide.GuidedReport;

/** Prints reports that a flow has stored, the steps of guides, and the end of a dropped flow. */
final class StoredReportPrinter {

  private StoredReportPrinter() {}

  static void print(StoredReport stored, ReportPage page) {
    for (StoredReport.Piece piece : stored.pieces()) {
      var unused = piece.tone() == null ? page.endLine() : page.add(piece.tone(), piece.text());
    }
  }

  static void print(GuidedReport guided, ReportPage page) {
    print(guided.report(), page);
    for (GuideStepResult step : guided.steps()) {
      Tone tone =
          switch (step.state()) {
            case DONE -> Tone.GOOD;
            case FAILED -> Tone.BAD;
            case LEFT -> Tone.WARNING;
          };
      page.add(tone, "  " + Strings.padded(step.state(), 11)).line(step.label());
      if (step.state() != GuideStepResult.State.DONE) {
        page.line(Tone.FAINT, (step.place() + ": " + step.detail()).indent(13).stripTrailing());
      } else if (!step.detail().isEmpty()) {
        page.line(Tone.FAINT, Strings.tail(step.detail(), 300).indent(13).stripTrailing());
      }
    }
    if (guided.report().next() != null) {
      page.nextCommand(guided.report().next());
    }
  }

  static void print(EndedFlowReport ended, ReportPage page) {
    print(ended.report(), page);
    if (ended.report().next() != null) {
      page.nextCommand(ended.report().next());
    }
  }

  static void print(DroppedFlowReport report, ReportPage page) {
    page.line(Tone.STRONG, "Dropped " + report.flow() + ". Its command now starts afresh.");
    page.line("Files that it saved stay. Its answers are kept in " + report.journal() + ".");
  }
}
