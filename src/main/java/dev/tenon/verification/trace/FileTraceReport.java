package dev.tenon.verification.trace;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitId;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import java.util.List;

/** Where a file's lines come from. With {@code strict}, a line of no task fails it. */
record FileTraceReport(FileTrace trace, boolean strict) implements Report {
  @Override
  public boolean ok() {
    return !strict || count(false) == 0;
  }

  @Override
  public List<String> asides() {
    return trace.warnings();
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put("file", trace.file())
        .put("traced", count(true))
        .put("untraced", count(false))
        .put("sources", Json.each(trace.sources(), FileTraceReport::json))
        .put("planned", Json.each(trace.planned(), FileTraceReport::json))
        .put("warnings", trace.warnings());
  }

  private static Json json(FileTrace.Source source) {
    GitBlame blame = source.blame();
    return new Json()
        .put(
            "lines",
            Json.each(
                blame.ranges(),
                range -> new Json().put("from", range.get(0)).put("to", range.get(1))))
        .put("commit", blame.commit().isEmpty() ? Json.NULL : blame.commit())
        .put("subject", blame.subject())
        .put("tasks", Json.each(source.tasks(), FileTraceReport::json));
  }

  private static Json json(FileTrace.Work work) {
    return new Json()
        .put("plan", work.plan())
        .put("id", work.id())
        .put("title", work.title())
        .put("status", work.status() == null ? Json.NULL : work.status())
        .put("requirements", work.requirements());
  }

  @Override
  public void describe(ReportPage page) {
    page.line(ReportPage.Tone.STRONG, trace.file());
    for (FileTrace.Source source : trace.sources()) {
      GitBlame blame = source.blame();
      WrappedText.line(
          page.end(),
          ReportPage.Tone.STRONG,
          blame.lines().size() == 1 ? "line " : "lines ",
          blame.ranges().stream()
              .map(range -> range.stream().distinct().map(String::valueOf).collect(joining("-")))
              .collect(joining(", ")));
      page.line(
          blame.commit().isEmpty()
              ? "  not committed"
              : WrappedText.cut(
                  "  commit " + CommitId.brief(blame.commit()) + " ", blame.subject(), ""));
      if (source.tasks().size() != 1) {
        page.line(
            ReportPage.Tone.WARNING,
            source.tasks().isEmpty()
                ? "  no task"
                : "  one of these tasks, which share the commit:");
      }
      source.tasks().forEach(work -> describe(page, work));
    }
    if (!trace.planned().isEmpty()) {
      page.end()
          .line(
              ReportPage.Tone.STRONG,
              count(true) == 0 ? "Tasks that plan it" : "Other tasks that plan it");
      trace.planned().forEach(work -> describe(page, work));
    }
    page.end()
        .line(
            trace.sources().isEmpty()
                ? "It has no lines."
                : Strings.count(count(true), "line")
                    + " from tasks, "
                    + count(false)
                    + " from none");
  }

  private static void describe(ReportPage page, FileTrace.Work work) {
    page.line(
        work.status() == null
            ? "  "
                + work.id()
                + (DirectChange.isName(work.plan())
                    ? ", made with `tenon do`"
                    : ", which no plan has now")
            : WrappedText.cut("  " + work.id() + " ", work.title(), " (" + work.status() + ")"));
    page.line(ReportPage.Tone.FAINT, "    in " + work.plan());
    work.requirements()
        .forEach(
            stated ->
                WrappedText.line(
                    page,
                    ReportPage.Tone.PLAIN,
                    "    for " + stated.string("id") + " ",
                    stated.string("text")));
  }

  private int count(boolean traced) {
    return trace.sources().stream()
        .filter(source -> source.tasks().isEmpty() != traced)
        .mapToInt(source -> source.blame().lines().size())
        .sum();
  }
}
