package dev.tenon.cli.report;

import dev.tenon.agent.TokenUsage;
import dev.tenon.setup.doctor.AgentTrialReport;
import dev.tenon.setup.doctor.DoctorReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;
import java.util.Locale;

/** Prints the findings of {@code doctor}. */
final class DoctorPrinter {

  private DoctorPrinter() {}

  static void print(DoctorReport report, ReportOutput page) {
    print(report.findings(), page);
    page.line(
        ReportTextStyle.FAINT,
        "No model was called, so logins were not tried. To try one: tenon doctor --try");
  }

  static void print(AgentTrialReport report, ReportOutput page) {
    print(report.doctor().findings(), page);
    TokenUsage usage = report.result().usage();
    page.endLine()
        .line(
            ReportTextStyle.STRONG,
            "One call of "
                + report.agent()
                + (usage.tokens() == 0 ? "" : " (" + usage + ")")
                + ":");
    print(report.result().findings(), page);
  }

  private static void print(List<DoctorReport.Finding> findings, ReportOutput page) {
    for (DoctorReport.Finding finding : findings) {
      ReportTextStyle tone =
          switch (finding.level()) {
            case OK -> ReportTextStyle.GOOD;
            case ABSENT -> ReportTextStyle.FAINT;
            case WARNING -> ReportTextStyle.WARNING;
            case ERROR -> ReportTextStyle.BAD;
          };
      page.add(tone, Strings.padded(finding.level().name().toLowerCase(Locale.ROOT), 9))
          .line(finding.subject() + ": " + finding.message());
      if (!finding.remedy().isEmpty()) {
        page.line(ReportTextStyle.FAINT, "         hint: " + finding.remedy());
      }
    }
  }
}
