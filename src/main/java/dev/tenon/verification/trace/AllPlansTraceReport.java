package dev.tenon.verification.trace;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A trace report for every plan. A plan that cannot be read makes the report fail, but the other
 * plans are still reported.
 */
public record AllPlansTraceReport(List<Entry> entries) implements Report {
  /** One plan's report. If {@code report} is null, {@code error} gives the reason. */
  public record Entry(
      PlanFile file, @Nullable PlanTraceReport report, @Nullable InputException error) {
    public boolean ok() {
      return report != null && report.ok();
    }
  }

  static AllPlansTraceReport of(
      List<PlanFile> files, Function<TargetFeature, PlanTraceReport> reporter) {
    var entries = new ArrayList<Entry>();
    for (PlanFile file : files) {
      try {
        entries.add(new Entry(file, reporter.apply(new TargetFeature(file)), null));
      } catch (InputException unreadable) {
        entries.add(new Entry(file, null, unreadable));
      }
    }
    return new AllPlansTraceReport(entries);
  }

  @Override
  public boolean ok() {
    return entries.stream().allMatch(Entry::ok);
  }

  @Override
  public Json json() {
    return new Json()
        .put("ok", ok())
        .put(
            "plans",
            Json.lazyList(
                entries,
                entry ->
                    entry.report != null
                        ? entry.report.json()
                        : new Json()
                            .put("ok", false)
                            .put("plan", entry.file.name())
                            .put(
                                "error",
                                new Json()
                                    .put("code", requireNonNull(entry.error).code())
                                    .put("message", entry.error.explanation()))));
  }
}
