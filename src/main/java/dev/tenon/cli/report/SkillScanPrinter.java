package dev.tenon.cli.report;

import dev.tenon.setup.skills.SkillScanReport;
import dev.tenon.setup.skills.content.SkillScanFinding;
import dev.tenon.setup.skills.content.SkillScanVerdict;
import dev.tenon.setup.skills.scan.SkillScanResult;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;

/** Prints what the scan of a skill has found. */
final class SkillScanPrinter {

  private SkillScanPrinter() {}

  static void print(SkillScanReport report, ReportOutput page) {
    if (report.entries().isEmpty()) {
      page.line("This project has no skills.").nextCommand("tenon skills find");
    }
    for (SkillScanReport.Entry entry : report.entries()) {
      SkillScanVerdict level = entry.scan().level();
      page.add(
              level == SkillScanVerdict.CLEAN
                  ? ReportTextStyle.GOOD
                  : level == SkillScanVerdict.BLOCKED
                      ? ReportTextStyle.BAD
                      : ReportTextStyle.WARNING,
              Strings.padded(level, 10))
          .add(ReportTextStyle.STRONG, entry.name())
          .line("  " + Strings.oneLine(entry.place()));
      printFindings(entry.scan(), page);
    }
    List<String> unread = report.unreadByModel();
    if (!unread.isEmpty()) {
      page.line(
          ReportTextStyle.WARNING,
          "No model has read "
              + Strings.list(unread)
              + ", so only the rules were applied. To have a model read it too, pass --agent NAME.");
    }
    if (report.installed() && !report.ok()) {
      page.line(
          "A blocked skill is still installed. Fix it, delete it, or run `tenon skills remove NAME`.");
    }
  }

  static void print(SkillScanResult scan, ReportOutput page) {
    printFindings(scan, page);
    if (scan.lacksModelReading()) {
      page.line(ReportTextStyle.WARNING, "  " + SkillScanResult.RULES_ONLY);
    }
  }

  private static void printFindings(SkillScanResult scan, ReportOutput page) {
    for (SkillScanFinding finding : scan.findings()) {
      page.add("  " + finding.file() + ":" + finding.line() + ": ")
          .add(
              finding.level() == SkillScanVerdict.BLOCKED
                  ? ReportTextStyle.BAD
                  : ReportTextStyle.WARNING,
              finding.message())
          .line(ReportTextStyle.FAINT, " [" + finding.rule() + "]");
      if (!finding.quote().isEmpty()) {
        page.line(ReportTextStyle.FAINT, "      " + finding.quote());
      }
    }
  }
}
