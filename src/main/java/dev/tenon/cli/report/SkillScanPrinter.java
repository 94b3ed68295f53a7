package dev.tenon.cli.report;

import dev.tenon.setup.skills.SkillScanReport;
import dev.tenon.setup.skills.content.ScanLevel;
import dev.tenon.setup.skills.content.SkillFinding;
import dev.tenon.setup.skills.scan.SkillScan;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;
import java.util.List;

/** Prints what the scan of a skill has found. */
final class SkillScanPrinter {

  private SkillScanPrinter() {}

  static void print(SkillScanReport report, ReportPage page) {
    if (report.entries().isEmpty()) {
      page.line("This project has no skills.").nextCommand("tenon skills find");
    }
    for (SkillScanReport.Entry entry : report.entries()) {
      ScanLevel level = entry.scan().level();
      page.add(
              level == ScanLevel.CLEAN
                  ? Tone.GOOD
                  : level == ScanLevel.BLOCKED ? Tone.BAD : Tone.WARNING,
              Strings.padded(level, 10))
          .add(Tone.STRONG, entry.name())
          .line("  " + Strings.oneLine(entry.place()));
      printFindings(entry.scan(), page);
    }
    List<String> unread = report.unreadByModel();
    if (!unread.isEmpty()) {
      page.line(
          Tone.WARNING,
          "No model has read "
              + Strings.list(unread)
              + ": only the rules were applied. --agent NAME has one read.");
    }
    if (report.installed() && !report.ok()) {
      page.line(
          "What is blocked is still in place. Mend it, delete it, or give `tenon skills remove NAME`.");
    }
  }

  static void print(SkillScan scan, ReportPage page) {
    printFindings(scan, page);
    if (scan.lacksModelReading()) {
      page.line(Tone.WARNING, "  " + SkillScan.RULES_ONLY);
    }
  }

  private static void printFindings(SkillScan scan, ReportPage page) {
    for (SkillFinding finding : scan.findings()) {
      page.add("  " + finding.file() + ":" + finding.line() + ": ")
          .add(finding.level() == ScanLevel.BLOCKED ? Tone.BAD : Tone.WARNING, finding.message())
          .line(Tone.FAINT, " [" + finding.rule() + "]");
      if (!finding.quote().isEmpty()) {
        page.line(Tone.FAINT, "      " + finding.quote());
      }
    }
  }
}
