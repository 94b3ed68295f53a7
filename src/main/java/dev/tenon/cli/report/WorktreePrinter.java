package dev.tenon.cli.report;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.check.IdleWorktreeCleaner;
import dev.tenon.git.Repository;
import dev.tenon.run.FeatureWorktreeManager;
import dev.tenon.system.ByteSizes;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints the repository's worktrees. */
final class WorktreePrinter {

  private WorktreePrinter() {}

  private static String describeUsage(IdleWorktreeCleaner.Usage usage) {
    return Strings.count(usage.count(), "idle worktree")
        + " ("
        + ByteSizes.format(usage.bytes())
        + ")";
  }

  static void print(FeatureWorktreeManager.Listing report, ReportOutput page) {
    if (report.freed() != null && report.freed().count() > 0) {
      page.line(ReportTextStyle.GOOD, "Removed " + describeUsage(report.freed()) + ".");
    }
    if (report.idle().count() > 0) {
      page.line(
          "Tenon keeps "
              + describeUsage(report.idle())
              + " for the next tasks. `tenon worktree clean` frees that space.");
    }
    for (FeatureWorktreeManager.Row row :
        requireNonNullElse(report.removed(), List.<FeatureWorktreeManager.Row>of())) {
      page.line(ReportTextStyle.GOOD, "Removed " + row.checkout().folder())
          .line("  The branch " + Repository.shortName(row.checkout().branch()) + " stays.");
    }
    for (FeatureWorktreeManager.Row row : report.rows()) {
      page.add(
              ReportTextStyle.STRONG,
              row.checkout().branch().isEmpty()
                  ? "(no branch)"
                  : Repository.shortName(row.checkout().branch()))
          .line(("  " + row.progress()).stripTrailing());
      page.line("  " + row.checkout().folder())
          .line(
              ReportTextStyle.FAINT,
              "  "
                  + (row.kept().isEmpty()
                      ? "merged: `tenon worktree clean` removes it"
                      : "kept: " + row.kept()));
    }
  }
}
