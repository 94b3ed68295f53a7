package dev.tenon.cli.report;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportTextStyle;
import dev.tenon.workflow.StoredReport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page that records what is printed on it, and keeps the "Next" line apart from the rest. */
final class RecordingReportOutput implements ReportOutput {
  private final List<StoredReport.Piece> pieces = new ArrayList<>();
  private @Nullable String next;

  private RecordingReportOutput() {}

  static StoredReport record(Report report) {
    var page = new RecordingReportOutput();
    ReportPrintDispatcher.print(report, page);
    return new StoredReport(report.json().toString(), page.pieces, page.next);
  }

  @Override
  public ReportOutput add(ReportTextStyle tone, String text) {
    pieces.add(new StoredReport.Piece(tone, text));
    return this;
  }

  @Override
  public ReportOutput endLine() {
    pieces.add(new StoredReport.Piece(null, ""));
    return this;
  }

  @Override
  public ReportOutput nextCommand(String command) {
    if (next == null) {
      next = command;
    }
    return this;
  }

  @Override
  public ReportOutput optionalCommand(String purpose, String command) {
    return this;
  }
}
