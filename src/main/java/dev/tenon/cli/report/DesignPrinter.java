package dev.tenon.cli.report;

import dev.tenon.discovery.design.DesignReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints a summary of a feature's design. */
final class DesignPrinter {

  private DesignPrinter() {}

  static void print(DesignReport report, ReportOutput page) {
    page.line(
        ReportTextStyle.STRONG,
        Strings.oneLine(report.title() + ": " + report.chosen())
            + ", in "
            + Strings.count(report.componentCount(), "component"));
    report.files().forEach(file -> page.line("  " + file));
    report
        .inferred()
        .forEach(
            line -> page.add(ReportTextStyle.WARNING, "  inferred  ").line(Strings.oneLine(line)));
    report.deferred().forEach(id -> page.add(ReportTextStyle.WARNING, "  no component  ").line(id));
    report.retired().forEach(name -> page.add(ReportTextStyle.FAINT, "  retired  ").line(name));
    report.notes().forEach(page::line);
    page.nextCommand(report.next());
  }
}
