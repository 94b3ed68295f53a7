package dev.tenon.cli.report;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.planning.checks.AddedChecksReport;
import dev.tenon.planning.plan.PlanReport;
import dev.tenon.planning.plan.PlanSummary;
import dev.tenon.planning.revise.PlanRevisionReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints a plan that was written or changed. */
final class PlanPrinter {

  private PlanPrinter() {}

  static void print(PlanReport report, ReportOutput page) {
    Plan plan = report.plan();
    page.line(
        report.outcome() == PlanReport.SaveOutcome.SHOWN
            ? ReportTextStyle.PLAIN
            : ReportTextStyle.STRONG,
        report.outcome() == PlanReport.SaveOutcome.SHOWN ? report.text() : plan.header().title());
    GraphPrinter.printTree(page, plan);
    new PlanSummary(plan, report.jobs()).scheduleNotes().forEach(page::line);
    page.endLine().line(report.headline());
    PlanReport.Branch branch = report.branch();
    if (branch != null) {
      page.line(
          "The feature's branch is "
              + branch.name()
              + (branch.worktree() == null ? "." : ", in " + branch.worktree() + "."));
    }
    page.warnings(report.notes());
    report.next().ifPresent(page::nextCommand);
  }

  static void print(PlanRevisionReport report, ReportOutput page) {
    page.diff(report.diff()).endLine().line(report.summary());
    report.changeLines().forEach(page::line);
    page.line(
        report.diff().isEmpty()
            ? report.file().name() + " needs no change."
            : report.written()
                ? "Saved in " + report.file().name() + "."
                : "This was a dry run, so nothing was saved.");
    report.next().ifPresent(page::nextCommand);
  }

  static void print(AddedChecksReport report, ReportOutput page) {
    if (report.ids().isEmpty()) {
      page.line("No open task of " + report.file().name() + " lacks a check.");
      return;
    }
    for (Task task : report.tasks()) {
      page.add(ReportTextStyle.STRONG, task.id())
          .add(" " + Strings.head(task.title(), 70))
          .line(
              ReportTextStyle.FAINT,
              task.isManual()
                  ? "  (for a person)"
                  : task.needs().isEmpty() ? "" : "  needs " + Strings.list(task.needs()));
      task.checks().forEach(check -> page.line("    " + Strings.oneLine(check)));
    }
    page.endLine()
        .line(
            report.dryRun()
                ? "This was a dry run, so nothing was saved."
                : "Saved in "
                    + report.storedIn()
                    + (report.file().isNative()
                        ? "."
                        : "; " + report.file().name() + " is unchanged."));
    int was = report.longestChainBefore();
    int now = report.longestChainAfter();
    if (now < was) {
      page.line("The longest chain of tasks is down from " + was + " to " + now + ".");
    }
    if (!report.unchecked().isEmpty()) {
      page.line(
          ReportTextStyle.WARNING,
          "These tasks still have no check: " + Strings.list(report.unchecked()));
    }
    report.next().ifPresent(page::nextCommand);
  }
}
