package dev.tenon.cli.report;

import dev.tenon.attempt.CostSummary;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.pipeline.direct.DoReport;
import dev.tenon.run.RunReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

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
    if (!run.result().reused().isEmpty()) {
      page.add(ReportTextStyle.FAINT, "  reused     ")
          .line(commands(run.result().reused()) + ": had passed on the same code");
    }
    run.result()
        .notes()
        .forEach(note -> page.add(ReportTextStyle.WARNING, "  note       ").line(note));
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
      page.add(ReportTextStyle.WARNING, "  unchecked  ").line("no gate has checked this change");
    } else {
      page.add(ReportTextStyle.GOOD, "  passed     ").line(commands(report.gates()));
    }
  }

  private static void printFailure(DoReport report, ReportOutput page) {
    page.line(ReportTextStyle.BAD, "No commit was made: " + report.failureReason() + ".");
    report
        .agentExplanation()
        .ifPresent(
            summary ->
                page.add(ReportTextStyle.FAINT, "  it said    ").line(Strings.oneLine(summary)));
  }

  private static String commands(List<String> commands) {
    return Strings.list(commands.stream().map(Strings::oneLine).map(Strings::codeSpan).toList());
  }
}
