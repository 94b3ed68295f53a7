package dev.tenon.cli;

import dev.tenon.planning.exchange.ExportReport;
import dev.tenon.planning.exchange.PlanExporter;
import dev.tenon.planning.exchange.PlanImporter;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.workflow.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that import a plan into Tenon's format, and export a plan of any format. */
final class ImportExportCommands {
  private ImportExportCommands() {}

  @Command(
      description = {
        "Copy another tool's plan into Tenon's own format.",
        "Tenon can also run a plan without importing it. The original is not changed."
      })
  static final class Import extends PlanArgumentCommand {
    @Option(
        names = "--name",
        paramLabel = "NAME",
        order = 1,
        description = "The feature's name. Default: the plan's own name.")
    @Nullable String name;

    @Option(names = "--dry-run", order = 2, description = "Print the new plan, and save nothing.")
    boolean dryRun;

    @Override
    Report run(CommandContext context) {
      return PlanImporter.importPlan(plan(context), name, dryRun);
    }
  }

  @Command(description = "Write a plan as JSON, CSV or Markdown.")
  static final class Export extends PlanArgumentCommand {
    @Option(
        names = "--to",
        paramLabel = "STYLE",
        order = 1,
        description =
            "json, csv or markdown. Default: chosen by the file's extension, or else json.")
    @Nullable String to;

    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        order = 2,
        description = "The file to write. Default: standard output.")
    @Nullable String output;

    @Option(names = "--force", order = 3, description = "Replace the file if it exists.")
    boolean force;

    @Override
    Report run(CommandContext context) {
      ExportReport.ExportFormat style =
          format.takeOutputStyle(ExportReport.ExportFormat::named).orElse(null);
      if (to != null) {
        style =
            ExportReport.ExportFormat.named(to)
                .orElseThrow(
                    () ->
                        new InputException(
                            ErrorCode.USAGE,
                            "a plan cannot be exported as `" + to + "`",
                            "write json, csv or markdown"));
      }
      return PlanExporter.export(
          plan(context),
          style,
          output == null || output.equals("-")
              ? null
              : context.directory().resolve(output).normalize(),
          force);
    }
  }
}
