package dev.tenon.cli.report;

import dev.tenon.pipeline.build.BuildReport;
import dev.tenon.pipeline.build.NothingToBuildReport;
import dev.tenon.pipeline.demo.DemoReport;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportTextStyle;

/**
 * Prints the result of {@code build}, which combines the reports of its steps, and of {@code demo}.
 */
final class BuildPrinter {

  private BuildPrinter() {}

  static void print(BuildReport report, ReportOutput page) {
    StoredReportPrinter.print(report.run(), page);
    if (report.review() != null) {
      printWithoutNext(report.review(), page.endLine());
    }
    if (report.verify() != null) {
      printWithoutNext(report.verify(), page);
    }
    page.nextCommand(report.next());
  }

  static void print(NothingToBuildReport report, ReportOutput page) {
    page.line("Every feature is finished.");
  }

  static void print(DemoReport report, ReportOutput page) {
    if (!report.build().ok()) {
      ReportPrintDispatcher.print(report.build(), page);
      return;
    }
    printWithoutNext(report.build(), page);
    page.endLine().line(ReportTextStyle.STRONG, "$ git log --oneline").line(report.log()).endLine();
    page.line("The recorded agent said that T2 was done. Its check failed, so it did not land;")
        .line("the next attempt was given that output, and passed. With all tasks green, a")
        .line("scenario still found a fault, which T4 mended. To see the false \"done\":");
    page.nextCommand(report.next());
  }

  private static void printWithoutNext(Report step, ReportOutput page) {
    StoredReportPrinter.print(RecordingReportOutput.record(step), page);
  }
}
