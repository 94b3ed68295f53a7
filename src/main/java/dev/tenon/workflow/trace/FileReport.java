package dev.tenon.workflow.trace;

import static java.util.stream.Collectors.joining;

import dev.tenon.git.CommitId;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.util.List;

/** Where a file's lines come from. With {@code strict}, a line of no task fails it. */
record FileReport(FileTrace trace, boolean strict) implements Report {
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
        .put("sources", Json.each(trace.sources(), FileReport::json))
        .put("planned", Json.each(trace.planned(), FileReport::json))
        .put("warnings", trace.warnings());
  }

  private static Json json(FileTrace.Source source) {
    Blame blame = source.blame();
    return new Json()
        .put(
            "lines",
            Json.each(
                blame.ranges(),
                range -> new Json().put("from", range.get(0)).put("to", range.get(1))))
        .put("commit", blame.commit().isEmpty() ? Json.NULL : blame.commit())
        .put("subject", blame.subject())
        .put("tasks", Json.each(source.tasks(), FileReport::json));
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
  public void describe(Page page) {
    page.line(Page.Tone.STRONG, trace.file());
    for (FileTrace.Source source : trace.sources()) {
      Blame blame = source.blame();
      Wrapped.line(
          page.end(),
          Page.Tone.STRONG,
          blame.lines().size() == 1 ? "line " : "lines ",
          blame.ranges().stream()
              .map(range -> range.stream().distinct().map(String::valueOf).collect(joining("-")))
              .collect(joining(", ")));
      page.line(
          blame.commit().isEmpty()
              ? "  not committed"
              : Wrapped.cut(
                  "  commit " + CommitId.brief(blame.commit()) + " ", blame.subject(), ""));
      if (source.tasks().size() != 1) {
        page.line(
            Page.Tone.WARNING,
            source.tasks().isEmpty()
                ? "  no task"
                : "  one of these tasks, which share the commit:");
      }
      source.tasks().forEach(work -> describe(page, work));
    }
    if (!trace.planned().isEmpty()) {
      page.end()
          .line(
              Page.Tone.STRONG,
              count(true) == 0 ? "Tasks that plan it" : "Other tasks that plan it");
      trace.planned().forEach(work -> describe(page, work));
    }
    page.end()
        .line(
            trace.sources().isEmpty()
                ? "It has no lines."
                : Words.count(count(true), "line") + " from tasks, " + count(false) + " from none");
  }

  private static void describe(Page page, FileTrace.Work work) {
    page.line(
        work.status() == null
            ? "  "
                + work.id()
                + (DirectChange.isName(work.plan())
                    ? ", made with `tenon do`"
                    : ", which no plan has now")
            : Wrapped.cut("  " + work.id() + " ", work.title(), " (" + work.status() + ")"));
    page.line(Page.Tone.FAINT, "    in " + work.plan());
    work.requirements()
        .forEach(
            stated ->
                Wrapped.line(
                    page,
                    Page.Tone.PLAIN,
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
