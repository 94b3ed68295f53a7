package dev.tenon.workflow.track;

import static java.util.Objects.requireNonNull;

import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.attempt.Standing;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every plan of the repository, a line each. One that cannot be read is listed with the cause. */
public record OverviewReport(List<Row> rows) implements Report {
  /** {@code plan} is null if {@code error} says why. */
  record Row(PlanFile file, @Nullable Plan plan, @Nullable InputException error) {}

  public static OverviewReport of(Plans plans) {
    return new OverviewReport(plans.everywhere().stream().map(OverviewReport::row).toList());
  }

  private static Row row(PlanFile file) {
    try {
      return new Row(file, Standing.of(file).plan(), null);
    } catch (InputException unreadable) {
      return new Row(file, null, unreadable);
    }
  }

  @Override
  public Json json() {
    return new Json().put("plans", rows.stream().map(OverviewReport::json).toList());
  }

  private static Json json(Row row) {
    Json json = new Json().put("plan", row.file.name());
    if (row.plan == null) {
      return json.put(
          "error",
          new Json()
              .put("code", requireNonNull(row.error).code())
              .put("message", row.error.explanation()));
    }
    return json.putAll(StatusReport.summary(row.file, row.plan))
        .put("warnings", StatusReport.warnings(row.file, row.plan));
  }

  @Override
  public void describe(Page page) {
    int formatWidth =
        rows.stream()
            .filter(row -> row.plan != null)
            .mapToInt(row -> row.file.format().name().length())
            .max()
            .orElse(0);
    int countWidth = rows.stream().mapToInt(row -> count(row).length()).max().orElse(0);
    for (Row row : rows) {
      if (row.plan == null) {
        page.add(Page.Tone.BAD, Page.padded("unreadable", countWidth + formatWidth + 2))
            .line("  " + requireNonNull(row.error).getMessage());
        continue;
      }
      int warnings = row.plan.readingProblems().size();
      page.add(
              row.plan.isFinished() ? Page.Tone.GOOD : Page.Tone.PLAIN,
              Page.padded(count(row), countWidth))
          .add(Page.Tone.FAINT, "  " + Page.padded(row.file.format().name(), formatWidth))
          .add("  " + row.file.argument())
          .line(
              Page.Tone.WARNING,
              warnings == 0 ? "" : "  (" + Words.count(warnings, "warning") + ")");
    }
    page.line(rows.isEmpty() ? "This repository has no plan." : Words.count(rows.size(), "plan"));
    page.next(rows.isEmpty() ? "tenon plan \"what to build\"" : "tenon status PLAN");
  }

  private static String count(Row row) {
    return row.plan == null
        ? ""
        : row.plan.having(Status.DONE).size() + "/" + row.plan.tasks().size() + " done";
  }
}
