package dev.tenon.cli.report;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.StoredReport;
import dev.tenon.workflow.Tone;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page that records what is printed on it, and keeps the "Next" line apart from the rest. */
final class RecordingPage implements ReportPage {
  private final List<StoredReport.Piece> pieces = new ArrayList<>();
  private @Nullable String next;

  private RecordingPage() {}

  static StoredReport record(Report report) {
    var page = new RecordingPage();
    ReportPrinters.print(report, page);
    return new StoredReport(report.json().toString(), page.pieces, page.next);
  }

  @Override
  public ReportPage add(Tone tone, String text) {
    pieces.add(new StoredReport.Piece(tone, text));
    return this;
  }

  @Override
  public ReportPage endLine() {
    pieces.add(new StoredReport.Piece(null, ""));
    return this;
  }

  @Override
  public ReportPage nextCommand(String command) {
    if (next == null) {
      next = command;
    }
    return this;
  }

  @Override
  public ReportPage optionalCommand(String purpose, String command) {
    return this;
  }
}
