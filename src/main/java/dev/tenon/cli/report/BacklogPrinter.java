package dev.tenon.cli.report;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.planning.backlog.BacklogReport;
import dev.tenon.planning.plan.EntryListReport;
import dev.tenon.planning.plan.EntryListText;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Tone;

/** Prints a backlog or a list of workstreams. */
final class BacklogPrinter {

  private BacklogPrinter() {}

  static void print(EntryListReport report, ReportPage page) {
    printEntries(report, page);
    printClosing(report, page);
  }

  private static void printEntries(EntryListReport report, ReportPage page) {
    Plan plan = report.plan();
    int width = plan.tasks().stream().mapToInt(entry -> entry.id().length()).max().orElse(0);
    page.line(
        report.dryRun() ? Tone.PLAIN : Tone.STRONG,
        report.dryRun() ? report.text() : plan.header().title());
    if (!report.dryRun()) {
      for (Task entry : plan.tasks()) {
        page.add("  ")
            .add("P" + entry.priority() + " ")
            .add(Tone.STRONG, Strings.padded(entry.id(), width))
            .add("  " + EntryListText.title(entry))
            .line(Tone.FAINT, EntryListText.facts(entry));
      }
    }
    page.endLine()
        .line(
            report.dryRun()
                ? "A dry run: nothing was saved."
                : Strings.count(
                        plan.tasks().size(),
                        report.file().path().endsWith("backlog.md") ? "feature" : "workstream")
                    + " in "
                    + report.file().name());
  }

  private static void printClosing(EntryListReport report, ReportPage page) {
    report.notes().forEach(note -> page.line(Tone.WARNING, note));
    report.next().ifPresent(page::nextCommand);
  }

  static void print(BacklogReport report, ReportPage page) {
    printEntries(report.list(), page);
    report.changes().lines().forEach(page::line);
    report.changes().warnings().forEach(warning -> page.line(Tone.WARNING, warning));
    printClosing(report.list(), page);
  }
}
