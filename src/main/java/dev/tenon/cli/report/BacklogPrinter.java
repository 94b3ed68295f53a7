package dev.tenon.cli.report;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.planning.backlog.BacklogReport;
import dev.tenon.planning.plan.BacklogOrWorkstreamsReport;
import dev.tenon.planning.plan.BacklogOrWorkstreamsSummary;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints a backlog or a list of workstreams. */
final class BacklogPrinter {

  private BacklogPrinter() {}

  static void print(BacklogOrWorkstreamsReport report, ReportOutput page) {
    printEntries(report, page);
    printClosing(report, page);
  }

  private static void printEntries(BacklogOrWorkstreamsReport report, ReportOutput page) {
    Plan plan = report.plan();
    int width = plan.tasks().stream().mapToInt(entry -> entry.id().length()).max().orElse(0);
    page.line(
        report.dryRun() ? ReportTextStyle.PLAIN : ReportTextStyle.STRONG,
        report.dryRun() ? report.text() : plan.header().title());
    if (!report.dryRun()) {
      for (Task entry : plan.tasks()) {
        page.add("  ")
            .add("P" + entry.priority() + " ")
            .add(ReportTextStyle.STRONG, Strings.padded(entry.id(), width))
            .add("  " + BacklogOrWorkstreamsSummary.title(entry))
            .line(ReportTextStyle.FAINT, BacklogOrWorkstreamsSummary.facts(entry));
      }
    }
    page.endLine()
        .line(
            report.dryRun()
                ? "This was a dry run, so nothing was saved."
                : Strings.count(
                        plan.tasks().size(),
                        report.file().path().endsWith("backlog.md") ? "feature" : "workstream")
                    + " in "
                    + report.file().name());
  }

  private static void printClosing(BacklogOrWorkstreamsReport report, ReportOutput page) {
    page.warnings(report.notes());
    report.next().ifPresent(page::nextCommand);
  }

  static void print(BacklogReport report, ReportOutput page) {
    printEntries(report.list(), page);
    report.changes().lines().forEach(page::line);
    page.warnings(report.changes().warnings());
    printClosing(report.list(), page);
  }
}
