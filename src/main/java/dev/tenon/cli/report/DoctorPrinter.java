package dev.tenon.cli.report;

import dev.tenon.agent.TokenUsage;
import dev.tenon.setup.doctor.AgentTrialReport;
import dev.tenon.setup.doctor.DoctorReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.List;
import java.util.Locale;

/** Prints the findings of {@code doctor}. */
final class DoctorPrinter {

  private DoctorPrinter() {}

  static void print(DoctorReport report, ReportPage page) {
    print(report.findings(), page);
    page.line(
        Tone.FAINT,
        "No model was called, so logins were not tried. To try one: tenon doctor --try");
  }

  static void print(AgentTrialReport report, ReportPage page) {
    print(report.doctor().findings(), page);
    TokenUsage usage = report.result().usage();
    page.endLine()
        .line(
            Tone.STRONG,
            "One call of "
                + report.agent()
                + (usage.tokens() == 0 ? "" : " (" + usage + ")")
                + ":");
    print(report.result().findings(), page);
  }

  private static void print(List<DoctorReport.Finding> findings, ReportPage page) {
    for (DoctorReport.Finding finding : findings) {
      Tone tone =
          switch (finding.level()) {
            case OK -> Tone.GOOD;
            case ABSENT -> Tone.FAINT;
            case WARNING -> Tone.WARNING;
            case ERROR -> Tone.BAD;
          };
      page.add(tone, Strings.padded(finding.level().name().toLowerCase(Locale.ROOT), 9))
          .line(finding.subject() + ": " + finding.message());
      if (!finding.remedy().isEmpty()) {
        page.line(Tone.FAINT, "         hint: " + finding.remedy());
      }
    }
  }
}
