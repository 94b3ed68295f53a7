package dev.tenon.cli.report;

import dev.tenon.pipeline.change.ChangeReport;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.ReportTextStyle;
import java.util.stream.Collectors;

/** Prints what a change affects, and what to run next. */
final class ChangePrinter {
  private ChangePrinter() {}

  static void print(ChangeReport report, ReportOutput page) {
    page.line(ReportTextStyle.STRONG, report.summary());
    if (report.documents().isEmpty()) {
      page.line("The model found nothing to change, so nothing was saved.");
      return;
    }
    report.impactLines().forEach(page::line);
    page.endLine().diff(report.diff()).endLine();
    if (!report.written()) {
      page.line("This was a dry run, so nothing was saved.");
      return;
    }
    page.line("Saved. Commit the documents together, so that other branches and clones have them:");
    page.verbatim()
        .line(
            "  git add "
                + report.documents().stream()
                    .map(SafeNames::shellQuote)
                    .collect(Collectors.joining(" "))
                + " && git commit");
    report.commands().stream().findFirst().ifPresent(page::nextCommand);
    report.commands().stream().skip(1).forEach(command -> page.verbatim().line("Then: " + command));
  }
}
