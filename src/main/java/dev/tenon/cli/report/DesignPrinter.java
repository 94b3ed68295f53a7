package dev.tenon.cli.report;

import dev.tenon.discovery.design.DesignReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;

/** Prints a summary of a feature's design. */
final class DesignPrinter {

  private DesignPrinter() {}

  static void print(DesignReport report, ReportPage page) {
    page.line(
        Tone.STRONG,
        Strings.oneLine(report.title() + ": " + report.chosen())
            + ", in "
            + Strings.count(report.componentCount(), "component"));
    report.files().forEach(file -> page.line("  " + file));
    report
        .inferred()
        .forEach(line -> page.add(Tone.WARNING, "  inferred  ").line(Strings.oneLine(line)));
    report.deferred().forEach(id -> page.add(Tone.WARNING, "  no component  ").line(id));
    report.retired().forEach(name -> page.add(Tone.FAINT, "  retired  ").line(name));
    report.notes().forEach(page::line);
    page.nextCommand(report.next());
  }
}
