package dev.tenon.cli.report;

import dev.tenon.attempt.CostSummary;
import dev.tenon.git.CommitId;
import dev.tenon.pipeline.direct.DoReport;
import dev.tenon.run.RunReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.List;

/** Prints how a {@code tenon do} ended. */
final class DoPrinter {

  private DoPrinter() {}

  static void print(DoReport report, ReportPage page) {
    RunReport run = report.run();
    page.endLine();
    report
        .commit()
        .ifPresentOrElse(
            commit -> printCommit(report, commit, page), () -> printFailure(report, page));
    if (!run.result().reused().isEmpty()) {
      page.add(Tone.FAINT, "  reused     ")
          .line(commands(run.result().reused()) + ": had passed on the same code");
    }
    run.result().notes().forEach(note -> page.add(Tone.WARNING, "  note       ").line(note));
    run.costs()
        .total()
        .filter(CostSummary.Cost::hasUsage)
        .ifPresent(line -> page.line(Tone.FAINT, "  spent      " + line));
    page.nextCommand(report.next());
  }

  private static void printCommit(DoReport report, String commit, ReportPage page) {
    page.line(
        Tone.STRONG,
        "Committed "
            + CommitId.forDisplay(commit)
            + " on "
            + report.run().result().branch()
            + ": "
            + report.subject(commit));
    if (report.gates().isEmpty()) {
      page.add(Tone.WARNING, "  unchecked  ").line("no gate has checked this change");
    } else {
      page.add(Tone.GOOD, "  passed     ").line(commands(report.gates()));
    }
  }

  private static void printFailure(DoReport report, ReportPage page) {
    page.line(Tone.BAD, "No commit was made: " + report.failureReason() + ".");
    report
        .agentExplanation()
        .ifPresent(summary -> page.add(Tone.FAINT, "  it said    ").line(Strings.oneLine(summary)));
  }

  private static String commands(List<String> commands) {
    return Strings.list(commands.stream().map(Strings::oneLine).map(Strings::codeSpan).toList());
  }
}
