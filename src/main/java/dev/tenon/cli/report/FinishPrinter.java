package dev.tenon.cli.report;

import dev.tenon.delivery.finish.DocumentUpdateProposal;
import dev.tenon.delivery.finish.FinishReport;
import dev.tenon.delivery.finish.RequirementConflict;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.ArrayList;

/** Prints what finishing a feature did, or would do. */
final class FinishPrinter {

  private FinishPrinter() {}

  static void print(FinishReport report, ReportOutput page) {
    DocumentUpdateProposal.Summary documents = report.documents();
    if (report.showsDiff() && !documents.diff().isEmpty()) {
      page.diff(documents.diff()).endLine();
    }
    if (!report.forced().isEmpty()) {
      page.line(ReportTextStyle.WARNING, "Forced. " + report.forced());
    }
    if (!documents.files().isEmpty()) {
      page.line(
          (report.dryRunSteps() == null ? "Updated " : "Would update ")
              + Strings.list(documents.files())
              + (documents.commit().isEmpty()
                  ? "."
                  : ", in commit " + CommitIdAbbreviator.forDisplay(documents.commit()) + "."));
    }
    documents
        .folded()
        .forEach(one -> page.line("  " + one.area() + ": " + one.change() + " " + one.id()));
    report
        .requirementConflicts()
        .forEach(requirementConflict -> printConflict(page, requirementConflict));
    if (report.dryRunSteps() != null) {
      report.dryRunSteps().forEach(page::line);
    } else {
      printDelivery(report, page);
    }
    report
        .reused()
        .forEach(
            command ->
                page.line(
                    ReportTextStyle.FAINT,
                    "Reused the result of "
                        + Strings.oneLineCodeSpan(command)
                        + ", which had passed on this code."));
    report.notes().forEach(note -> page.line(ReportTextStyle.FAINT, note));
    if (report.currentBranch() != null) {
      page.line("You are on " + report.currentBranch() + ".");
    }
    if (report.next() != null) {
      page.nextCommand(report.next());
    }
  }

  private static void printDelivery(FinishReport report, ReportOutput page) {
    if (report.merged() != null) {
      page.line(
          ReportTextStyle.GOOD,
          report.branch()
              + " is "
              + (report.oldTip() == null ? "merged" : "squashed")
              + " into "
              + report.base()
              + ", at "
              + CommitIdAbbreviator.forDisplay(report.merged())
              + ".");
    } else if (report.pull() == null) {
      page.line(
          ReportTextStyle.GOOD,
          report.feature()
              + " is finished on "
              + report.branch()
              + (report.branch().equals(report.base())
                  ? ", so there is nothing to merge."
                  : ", which is not merged."));
    }
    if (report.oldTip() != null) {
      page.line("Its original commits are kept at " + report.oldTip() + ".");
    }
    if (report.pushed() != null) {
      page.line("Pushed " + report.pushed() + ".");
    }
    if (report.pull() != null) {
      page.line(
          ReportTextStyle.GOOD,
          "Pull request #"
              + report.pull().number()
              + " is "
              + report.pull().change()
              + ": "
              + report.pull().url());
    }
    var gone = new ArrayList<>(report.removed());
    if (report.removedRefCount() > 0) {
      gone.add(
          "the "
              + (report.removedRefCount() == 1 ? "ref" : "refs")
              + " of "
              + Strings.count(report.removedRefCount(), "landed attempt"));
    }
    if (!gone.isEmpty()) {
      page.line("Removed " + String.join(", ", gone) + ".");
    }
  }

  private static void printConflict(ReportOutput page, RequirementConflict requirementConflict) {
    page.line(
        ReportTextStyle.WARNING,
        "Conflict: another feature has changed "
            + requirementConflict.id()
            + " too. Both versions are kept. Resolve the conflict in .tenon/specs/"
            + requirementConflict.area()
            + ".md.");
    side(page, "theirs", requirementConflict.theirs());
    side(
        page,
        requirementConflict.keptAs().isEmpty()
            ? "this feature's"
            : "this feature's, kept as " + requirementConflict.keptAs(),
        requirementConflict.ours());
  }

  private static void side(ReportOutput page, String whose, String text) {
    page.line("  " + whose + ":");
    (text.isEmpty() ? "(removed)" : text)
        .lines()
        .forEach(line -> page.line(("    " + line).stripTrailing()));
  }
}
