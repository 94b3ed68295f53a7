package dev.tenon.planning.exchange;

import dev.tenon.attempt.PlanProgress;
import dev.tenon.format.nativeplan.NativeFormat;
import dev.tenon.model.Plan;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Exports a plan as JSON, CSV or Markdown, to standard output or to a file. */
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

  /** Exports the plan. The format defaults to the output file's extension, and then to JSON. */
  public static ExportReport export(
      PlanFile file, @Nullable ExportFormat chosen, @Nullable Path output, boolean force) {
    ExportFormat style =
        Optional.ofNullable(chosen)
            .or(
                () ->
                    Optional.ofNullable(output)
                        .flatMap(
                            path -> ExportFormat.named(path.toString().replaceFirst(".*\\.", ""))))
            .orElse(ExportFormat.JSON);
    var report = new ExportReport(file, PlanProgress.of(file).plan(), style, output);
    if (output != null) {
      String name = file.project().displayPath(output);
      if (Files.isDirectory(output)
          || file.contents().keySet().stream()
              .anyMatch(
                  part -> FileOperations.realPath(part).equals(FileOperations.realPath(output)))) {
        throw new InputException(
            ErrorCode.FILE_EXISTS,
            name + " is a folder, or a file of the plan itself",
            "name another file");
      }
      if (Files.exists(output) && !force) {
        throw new InputException(
            ErrorCode.FILE_EXISTS,
            name + " exists",
            "name another file, or pass --force to replace it");
      }
      FileOperations.write(file.project().requireInsideCheckout(output), report.text());
    }
    return report;
  }

  public String text() {
    return switch (style) {
      case JSON -> data() + "\n";
      case CSV -> CsvExport.render(plan);
      case MARKDOWN -> markdown();
    };
  }

  private String markdown() {
    Plan copy =
        NativePlanConverter.convert(
                file, plan, file.feature().isEmpty() ? file.name() : file.feature())
            .plan();
    // The copy gets no id, so that it is not mistaken for the plan that commit trailers refer to.
    return new NativeFormat()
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
