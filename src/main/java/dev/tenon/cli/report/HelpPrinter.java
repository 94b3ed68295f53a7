package dev.tenon.cli.report;

import dev.tenon.feature.documents.SmallProductQuestionLimit;
import dev.tenon.pipeline.FeatureProgress;
import dev.tenon.pipeline.ProjectStatusReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints help, the version, and the overview that a bare {@code tenon} shows. */
final class HelpPrinter {
  private static final int MOST_LISTED = 10;

  private HelpPrinter() {}

  static void print(HelpReport report, ReportOutput page) {
    page.line(report.member().equals("version") ? "tenon " + report.text() : report.text());
  }

  static void print(ProjectStatusReport report, ReportOutput page) {
    page.add(ReportTextStyle.STRONG, report.project().root().toString())
        .line(report.branch().map(name -> ", on " + name).orElse(" is not in a git repository."));
    report
        .flows()
        .forEach(
            flow ->
                page.add(ReportTextStyle.WARNING, "  open: ")
                    .line(ReportTextStyle.WARNING, flow.describe()));
    List<FeatureProgress> listed =
        report.features().subList(0, Math.min(report.features().size(), MOST_LISTED));
    for (FeatureProgress each : listed) {
      page.add("  " + each.name() + ": ").line(tone(each.stage()), each.summary());
    }
    if (listed.size() < report.features().size()) {
      page.line(
          "  and "
              + (report.features().size() - listed.size())
              + " more, which `tenon status --all` lists");
    }
    if (!report.ideas().isEmpty()) {
      page.line(
          "  " + Strings.count(report.ideas().size(), "idea") + ", which `tenon idea list` shows");
    } else if (report.features().isEmpty() && report.flows().isEmpty()) {
      page.line("There is no plan here yet.");
    }
    report.stale().forEach(stale -> page.line(ReportTextStyle.WARNING, stale.warning()));
    report.staleSpecs().ifPresent(stale -> page.line(ReportTextStyle.WARNING, stale.warning()));
    page.nextCommand(report.next());
    if (report.isEmptyProject()) {
      page.line(
          ReportTextStyle.FAINT,
          "For a small new product, `tenon idea new \"one paragraph\"` leads to a backlog in at most "
              + SmallProductQuestionLimit.MOST_QUESTIONS
              + " questions.");
    }
    page.line(ReportTextStyle.FAINT, "`tenon --help` lists the commands.");
  }

  private static ReportTextStyle tone(FeatureProgress.Stage stage) {
    return switch (stage) {
      case RUNNING -> ReportTextStyle.STRONG;
      case FAILED, BROKEN -> ReportTextStyle.BAD;
      case READY -> ReportTextStyle.GOOD;
      case UNVERIFIED, PLANNED, UNPLANNED, LISTED -> ReportTextStyle.PLAIN;
      case DONE -> ReportTextStyle.FAINT;
    };
  }
}
