package dev.tenon.cli.report;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitId;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.system.Strings;
import dev.tenon.verification.trace.FileTrace;
import dev.tenon.verification.trace.FileTraceReport;
import dev.tenon.verification.trace.GitBlame;
import dev.tenon.workflow.Tone;

/** Prints the tasks that a file's lines come from. */
final class FileTracePrinter {

  private FileTracePrinter() {}

  static void print(FileTraceReport report, ReportPage page) {
    page.line(Tone.STRONG, report.trace().file());
    for (FileTrace.Source source : report.trace().sources()) {
      GitBlame blame = source.blame();
      TraceLayout.line(
          page.end(),
          Tone.STRONG,
          blame.lines().size() == 1 ? "line " : "lines ",
          blame.ranges().stream()
              .map(range -> range.stream().distinct().map(String::valueOf).collect(joining("-")))
              .collect(joining(", ")));
      page.line(
          blame.commit().isEmpty()
              ? "  not committed"
              : TraceLayout.cut(
                  "  commit " + CommitId.brief(blame.commit()) + " ", blame.subject(), ""));
      if (source.tasks().size() != 1) {
        page.line(
            Tone.WARNING,
            source.tasks().isEmpty()
                ? "  no task"
                : "  one of these tasks, which share the commit:");
      }
      source.tasks().forEach(work -> printWork(page, work));
    }
    if (!report.trace().planned().isEmpty()) {
      page.end()
          .line(
              Tone.STRONG,
              report.count(true) == 0 ? "Tasks that plan it" : "Other tasks that plan it");
      report.trace().planned().forEach(work -> printWork(page, work));
    }
    page.end()
        .line(
            report.trace().sources().isEmpty()
                ? "It has no lines."
                : Strings.count(report.count(true), "line")
                    + " from tasks, "
                    + report.count(false)
                    + " from none");
  }

  private static void printWork(ReportPage page, FileTrace.Work work) {
    page.line(
        work.status() == null
            ? "  "
                + work.id()
                + (DirectChange.isName(work.plan())
                    ? ", made with `tenon do`"
                    : ", which no plan has now")
            : TraceLayout.cut("  " + work.id() + " ", work.title(), " (" + work.status() + ")"));
    page.line(Tone.FAINT, "    in " + work.plan());
    work.requirements()
        .forEach(
            stated ->
                TraceLayout.line(
                    page,
                    Tone.PLAIN,
                    "    for " + stated.string("id") + " ",
                    stated.string("text")));
  }
}
