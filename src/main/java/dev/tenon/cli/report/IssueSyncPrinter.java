package dev.tenon.cli.report;

import dev.tenon.delivery.issues.IssueSyncReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints what a push to GitHub issues, or a pull from them, has changed. */
final class IssueSyncPrinter {

  private IssueSyncPrinter() {}

  static void print(IssueSyncReport report, ReportOutput page) {
    for (IssueSyncReport.Entry entry : report.entries()) {
      if (entry.change() != IssueSyncReport.Change.UNCHANGED) {
        page.add(tone(entry.change()), label(entry.change(), report.dryRun()))
            .add(
                ReportTextStyle.FAINT,
                Strings.padded(entry.number() == 0 ? "" : "#" + entry.number() + " ", 6))
            .line(entry.task().label());
        entry.detail().lines().forEach(line -> page.line(ReportTextStyle.FAINT, "  " + line));
      }
    }
    page.line(headline(report));
    page.warnings(report.notes());
    if (report.planChanged()) {
      page.line("The plan has changed. Commit it.");
    }
    page.nextCommand(report.next());
  }

  // A dry run changes nothing, so its rows must not say that something was done.
  private static String label(IssueSyncReport.Change change, boolean dryRun) {
    return dryRun ? Strings.padded("would be " + change, 20) : Strings.padded(change, 11);
  }

  private static String headline(IssueSyncReport report) {
    String way =
        (report.direction() == IssueSyncReport.Direction.PUSH ? "push to " : "pull from ")
            + report.address();
    if (!report.changesAnything()) {
      return "Nothing to " + way + ".";
    }
    return report.dryRun()
        ? "A " + way + " would have this result: " + report.summary() + ". Nothing was changed."
        : (report.direction() == IssueSyncReport.Direction.PUSH ? "Pushed to " : "Pulled from ")
            + report.address()
            + ": "
            + report.summary()
            + ".";
  }

  private static ReportTextStyle tone(IssueSyncReport.Change change) {
    return change == IssueSyncReport.Change.FAILED
        ? ReportTextStyle.BAD
        : change == IssueSyncReport.Change.UNCHECKED
            ? ReportTextStyle.WARNING
            : ReportTextStyle.GOOD;
  }
}
