package dev.tenon.verification.trace;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/**
 * Reports which tasks a file's lines come from. With {@code strict}, the report fails if a line
 * belongs to no task.
 */
public record FileTraceReport(FileTrace trace, boolean strict) implements Report {
  @Override
  public boolean ok() {
    return !strict || countLines(false) == 0;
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
        .put("traced", countLines(true))
        .put("untraced", countLines(false))
        .put("sources", Json.lazyList(trace.sources(), FileTraceReport::json))
        .put("planned", Json.lazyList(trace.planned(), FileTraceReport::json))
        .put("warnings", trace.warnings());
  }

  private static Json json(FileTrace.LineOrigin source) {
    GitBlameEntry blame = source.blame();
    return new Json()
        .put(
            "lines",
            Json.lazyList(
                blame.ranges(),
                range -> new Json().put("from", range.get(0)).put("to", range.get(1))))
        .put("commit", blame.commit().isEmpty() ? Json.NULL : blame.commit())
        .put("subject", blame.subject())
        .put("tasks", Json.lazyList(source.tasks(), FileTraceReport::json));
  }

  private static Json json(FileTrace.TracedTask work) {
    return new Json()
        .put("plan", work.plan())
        .put("id", work.id())
        .put("title", work.title())
        .put("status", work.status() == null ? Json.NULL : work.status())
        .put("requirements", work.requirements());
  }

  public int countLines(boolean traced) {
    return trace.sources().stream()
        .filter(source -> source.tasks().isEmpty() != traced)
        .mapToInt(source -> source.blame().lines().size())
        .sum();
  }
}
