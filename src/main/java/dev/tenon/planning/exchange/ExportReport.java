package dev.tenon.planning.exchange;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A plan as JSON, CSV or Markdown. {@code output} is the file that it was written to, if any. */
public record ExportReport(PlanFile file, Plan plan, ExportFormat style, @Nullable Path output)
    implements Report {
  /** The formats that a plan can be exported in. */
  public enum ExportFormat {
    JSON,
    CSV,
    MARKDOWN;

    public static Optional<ExportFormat> named(String name) {
      return name.equalsIgnoreCase("md")
          ? Optional.of(MARKDOWN)
          : Arrays.stream(values())
              .filter(style -> style.name().equalsIgnoreCase(name))
              .findFirst();
    }
  }

  public String text() {
    return switch (style) {
      case JSON -> data() + "\n";
      case CSV -> PlanCsvExporter.render(plan);
      case MARKDOWN -> markdown();
    };
  }

  private String markdown() {
    Plan copy =
        NativePlanConverter.convert(
                file, plan, file.feature().isEmpty() ? file.name() : file.feature())
            .plan();
    // The copy gets no id, so that it is not mistaken for the plan that commit trailers refer to.
    return new NativePlanFormat()
        .write(
            new Plan(
                new Plan.Header(
                    null, copy.header().title(), copy.header().goal(), copy.header().tests(), null),
                copy.tasks(),
                List.of()));
  }

  private Json data() {
    return Json.withFormatVersion()
        .put("plan", file.name())
        .putAll(StatusReport.summary(file, plan))
        .put("goal", plan.header().goal())
        .put(
            "tasks",
            Json.lazyList(
                plan.tasks(), task -> TaskJson.of(task).put("description", task.description())))
        .put("warnings", StatusReport.warnings(file, plan));
  }

  @Override
  public Json json() {
    return output == null && style == ExportFormat.JSON
        ? data()
        : new Json()
            .put("plan", file.name())
            .put("total", plan.tasks().size())
            .put("to", style.name().toLowerCase(Locale.ROOT))
            .put("output", output == null ? null : file.project().displayPath(output))
            .put("text", output == null ? text() : null)
            .put("warnings", StatusReport.warnings(file, plan));
  }

  @Override
  public List<String> asides() {
    return StatusReport.warnings(file, plan);
  }
}
