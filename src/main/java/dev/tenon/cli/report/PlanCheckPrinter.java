package dev.tenon.cli.report;

import dev.tenon.model.PlanProblem;
import dev.tenon.planning.merge.MergeDriverReport;
import dev.tenon.planning.status.AcceptedDocumentsReport;
import dev.tenon.planning.status.PlanCheckReport;
import dev.tenon.planning.task.PlanRepairWorkflow;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints the problems of plans, and what a repair or a merge did about them. */
final class PlanCheckPrinter {

  private PlanCheckPrinter() {}

  static void print(PlanCheckReport report, ReportOutput page) {
    for (PlanCheckReport.CheckedFile plan : report.plans()) {
      String remedy = "";
      for (PlanProblem problem : plan.problems()) {
        page.add(plan.fileOf(problem) + ":" + problem.line() + ": ")
            .add(
                problem.isError() ? ReportTextStyle.BAD : ReportTextStyle.WARNING,
                problem.severity() + ": ")
            .line(problem.message());
        if (!problem.remedy().equals(remedy)) {
          page.line(ReportTextStyle.FAINT, "  hint: " + problem.remedy());
        }
        remedy = problem.remedy();
      }
    }
    if (report.landingInterrupted()) {
      page.line(ReportTextStyle.WARNING, LandingBranchUpdater.UNFINISHED);
    }
    page.line(
        report.ok() ? ReportTextStyle.GOOD : ReportTextStyle.BAD,
        Strings.count(report.count(PlanProblem.Severity.ERROR), "error")
            + " and "
            + Strings.count(report.count(PlanProblem.Severity.WARNING), "warning")
            + " in "
            + Strings.count(
                report.plans().stream().mapToInt(PlanCheckReport.CheckedFile::tasks).sum(), "task")
            + (report.documents() == 0
                ? ""
                : " and " + Strings.count(report.documents(), "document")));
  }

  static void print(PlanRepairWorkflow.Outcome report, ReportOutput page) {
    print(report.checkReport(), page);
    report.merged().forEach(fix -> page.add(ReportTextStyle.GOOD, "fixed: ").line(fix.message()));
    report
        .corrected()
        .forEach(
            each -> page.add(ReportTextStyle.GOOD, each.action() + "ed: ").line(each.message()));
    report
        .uncorrected()
        .forEach(each -> page.add(ReportTextStyle.WARNING, "left as it is: ").line(each.message()));
    page.line(
        !report.corrected().isEmpty() || !report.merged().isEmpty()
            ? "The plan has changed. The change is not committed."
            : report.uncorrected().isEmpty()
                ? "The ticks agree with history and with the checks."
                : "Nothing was changed.");
  }

  static void print(MergeDriverReport report, ReportOutput page) {
    report.notes().forEach(note -> page.line("tenon: " + report.plan() + ": " + note));
  }

  static void print(AcceptedDocumentsReport report, ReportOutput page) {
    report
        .accepted()
        .forEach(
            stale ->
                page.add(ReportTextStyle.GOOD, "accepted: ")
                    .line(
                        stale.document().name() + " is still correct, although " + stale.cause()));
    if (report.accepted().isEmpty()) {
      page.line("No document there is out of date.");
    }
  }
}
