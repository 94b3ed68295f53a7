package dev.tenon.cli.report;

import dev.tenon.attempt.CostSummary;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.pipeline.direct.DoReport;
import dev.tenon.run.RunReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints how a {@code tenon do} ended. */
final class DoPrinter {

  private DoPrinter() {}

  static void print(DoReport report, ReportOutput page) {
    RunReport run = report.run();
    page.endLine();
    report
        .commit()
        .ifPresentOrElse(
            commit -> printCommit(report, commit, page), () -> printFailure(report, page));
    RunPrinter.printReuseAndNotes(run.result(), page);
    run.costs()
        .total()
        .filter(CostSummary.Cost::hasUsage)
        .ifPresent(line -> page.line(ReportTextStyle.FAINT, "  spent      " + line));
    page.nextCommand(report.next());
  }

  private static void printCommit(DoReport report, String commit, ReportOutput page) {
    page.line(
        ReportTextStyle.STRONG,
        "Committed "
            + CommitIdAbbreviator.forDisplay(commit)
            + " on "
            + report.run().result().branch()
            + ": "
            + report.subject(commit));
    if (report.gates().isEmpty()) {
      page.row(ReportTextStyle.WARNING, "unchecked", "no gate has checked this change");
    } else {
      page.row(ReportTextStyle.GOOD, "passed", RunPrinter.commands(report.gates()));
    }
  }

  private static void printFailure(DoReport report, ReportOutput page) {
    page.line(ReportTextStyle.BAD, "No commit was made: " + report.failureReason() + ".");
    report
        .agentExplanation()
        .ifPresent(
            summary -> page.row(ReportTextStyle.FAINT, "agent said", Strings.oneLine(summary)));
  }
}
