package dev.tenon.cli.report;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.system.Strings;
import dev.tenon.verification.trace.FileTrace;
import dev.tenon.verification.trace.FileTraceReport;
import dev.tenon.verification.trace.GitBlameEntry;
import dev.tenon.workflow.ReportTextStyle;

/** Prints the tasks that a file's lines come from. */
final class FileTracePrinter {

  private FileTracePrinter() {}

  static void print(FileTraceReport report, ReportOutput page) {
    page.line(ReportTextStyle.STRONG, report.trace().file());
    for (FileTrace.LineOrigin source : report.trace().sources()) {
      GitBlameEntry blame = source.blame();
      TraceReportLineWrapper.printWrapped(
          page.endLine(),
          ReportTextStyle.STRONG,
          blame.lines().size() == 1 ? "line " : "lines ",
          blame.ranges().stream()
              .map(range -> range.stream().distinct().map(String::valueOf).collect(joining("-")))
              .collect(joining(", ")));
      page.line(
          blame.commit().isEmpty()
              ? "  not committed"
              : TraceReportLineWrapper.truncate(
                  "  commit " + CommitIdAbbreviator.forDisplay(blame.commit()) + " ",
                  blame.subject(),
                  ""));
      if (source.tasks().size() != 1) {
        page.line(
            ReportTextStyle.WARNING,
            source.tasks().isEmpty()
                ? "  no task"
                : "  one of these tasks, which share the commit:");
      }
      source.tasks().forEach(work -> printWork(page, work));
    }
    if (!report.trace().planned().isEmpty()) {
      page.endLine()
          .line(
              ReportTextStyle.STRONG,
              report.countLines(true) == 0
                  ? "Tasks that plan to change it"
                  : "Other tasks that plan to change it");
      report.trace().planned().forEach(work -> printWork(page, work));
    }
    page.endLine()
        .line(
            report.trace().sources().isEmpty()
                ? "It has no lines."
                : Strings.count(report.countLines(true), "line")
                    + " from tasks, "
                    + report.countLines(false)
                    + " from none");
  }

  private static void printWork(ReportOutput page, FileTrace.TracedTask work) {
    page.line(
        work.status() == null
            ? "  "
                + work.id()
                + (DirectChange.isName(work.plan())
                    ? ", made with `tenon do`"
                    : ", which is no longer in any plan")
            : TraceReportLineWrapper.truncate(
                "  " + work.id() + " ", work.title(), " (" + work.status() + ")"));
    page.line(ReportTextStyle.FAINT, "    in " + work.plan());
    work.requirements()
        .forEach(
            stated ->
                TraceReportLineWrapper.printWrapped(
                    page,
                    ReportTextStyle.PLAIN,
                    "    for " + stated.string("id") + " ",
                    stated.string("text")));
  }
}
