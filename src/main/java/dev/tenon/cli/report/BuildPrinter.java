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
    page.line(ReportTextStyle.STRONG, "What Tenon caught");
    """
    1. A false "done". The agent said that T2 was done and that all tests passed.
       Tenon ran the task's check, which failed, so that attempt never landed.
    2. A weakened test. T3 broke a function and deleted the test for it, so the test
       suite passed. Tenon ran the old tests on the new code. T5 fixed the function.
    3. A broken earlier feature. T1 removed the `check` command, which no unit test
       calls. Tenon ran the earlier feature's scenario again. T4 restored the command.
    """
        .lines()
        .forEach(page::line);
    page.endLine();
    page.nextCommand(report.next());
  }

  private static void printWithoutNext(Report step, ReportOutput page) {
    StoredReportPrinter.print(RecordingReportOutput.record(step), page);
  }
}
