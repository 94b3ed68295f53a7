package dev.tenon.cli.report;

import dev.tenon.setup.doctor.DoctorReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.Locale;

/** Prints the findings of {@code doctor}. */
final class DoctorPrinter {

  private DoctorPrinter() {}

  static void print(DoctorReport report, ReportPage page) {
    for (DoctorReport.Finding finding : report.findings()) {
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
    page.line(Tone.FAINT, "No model was called, so logins were not tried.");
  }
}
