package dev.tenon.cli.report;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.StoredReport;

/** Renders reports for workflows and the board with the command line's own printers. */
public final class PrinterReportRenderer implements ReportRenderer {
  @Override
  public StoredReport store(Report report) {
    return RecordingReportOutput.record(report);
  }

  @Override
  public String plainText(Report report) {
    var page = new PlainTextReportOutput();
    ReportPrintDispatcher.print(report, page);
    return page.toString();
  }
}
