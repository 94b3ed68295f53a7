package dev.tenon.cli.report;

import dev.tenon.model.TaskStatus;
import dev.tenon.planning.exchange.ExportReport;
import dev.tenon.planning.exchange.ImportReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints the results of {@code import} and {@code export}. */
final class ImportExportPrinter {

  private ImportExportPrinter() {}

  static void print(ExportReport report, ReportOutput page) {
    page.line(
        report.output() == null
            ? report.text().stripTrailing()
            : "Exported "
                + Strings.count(report.plan().tasks().size(), "task")
                + " to "
                + report.file().project().displayPath(report.output())
                + ".");
  }

  static void print(ImportReport report, ReportOutput page) {
    String tasks =
        Strings.count(report.plan().tasks().size(), "task")
            + ", "
            + report.plan().tasksWithStatus(TaskStatus.DONE).size()
            + " done";
    page.line(
        report.written()
            ? "Imported " + tasks + ", into " + report.target().name() + "."
            : report.text()
                + "\nThis was a dry run. It would import "
                + tasks
                + ", but nothing was saved.");
    page.line(report.leftOut().isEmpty() ? "Everything was imported." : "Not imported:");
    report.leftOut().forEach(what -> page.line(ReportTextStyle.WARNING, "  " + what));
    if (report.written()) {
      page.line(
          report.source().name()
              + " is unchanged. Tasks that you finish in the new plan are not ticked there.");
      page.nextCommand(report.next());
    }
  }
}
