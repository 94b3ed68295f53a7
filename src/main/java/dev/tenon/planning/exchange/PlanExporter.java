package dev.tenon.planning.exchange;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.planning.exchange.ExportReport.ExportFormat;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Exports a plan to a file, or prepares it for standard output. */
public final class PlanExporter {

  private PlanExporter() {}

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
    var report =
        new ExportReport(
            file,
            UnreadablePlanGuard.requireRecognised(file, PlanWithRunStatus.of(file).plan()),
            style,
            output);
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
            name + " already exists",
            "name another file, or pass --force to replace it");
      }
      FileOperations.write(file.project().requireInsideCheckout(output), report.text());
    }
    return report;
  }
}
