package dev.tenon.cli.report;

import dev.tenon.setup.config.ConfigChangeReport;
import dev.tenon.setup.config.ConfigKey;
import dev.tenon.setup.config.ConfigReport;
import dev.tenon.setup.config.ConfigSchemaReport;
import dev.tenon.setup.config.EffectiveSetting;
import dev.tenon.setup.config.TemplateEjector;
import dev.tenon.system.Strings;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.ReportTextStyle;
import java.util.List;
import java.util.stream.Stream;

/** Prints settings, their schema, and the prompts that a project can replace. */
final class ConfigPrinter {
  private static final int WIDEST_VALUE = 30;

  private ConfigPrinter() {}

  static void print(ConfigReport report, ReportOutput page) {
    if (!report.requestedKey().isSection()) {
      Object value = report.settings().get(0).value();
      (value instanceof List<?> items ? items.stream() : Stream.ofNullable(value))
          .forEach(line -> page.verbatim().line(line.toString()));
      return;
    }
    int width =
        report.settings().stream().mapToInt(one -> one.configKey().key().length()).max().orElse(0);
    for (EffectiveSetting one : report.settings()) {
      Object value = one.value();
      page.add(
              one.isSet() ? ReportTextStyle.STRONG : ReportTextStyle.PLAIN,
              Strings.padded(one.configKey().key(), width + 2))
          .add(
              Strings.padded(
                  value == null ? "-" : EffectiveSetting.formatValue(value), WIDEST_VALUE))
          .line(ReportTextStyle.FAINT, "  " + one.origin());
    }
    if (report.settings().isEmpty()) {
      page.line("Nothing is set under " + report.requestedKey().key() + ".");
    }
    page.nextCommand("tenon config set KEY VALUE");
  }

  static void print(ConfigChangeReport report, ReportOutput page) {
    String now = report.changed() ? " now " : " already ";
    page.line(
        report.value() != null
            ? report.key()
                + " is"
                + now
                + EffectiveSetting.formatValue(report.value())
                + " in "
                + report.file()
                + "."
            : report.changed()
                ? "Removed " + report.key() + " from " + report.file() + "."
                : report.file() + " does not set " + report.key() + ".");
    page.warnings(report.notes());
    page.nextCommand("tenon config get");
  }

  static void print(ConfigSchemaReport report, ReportOutput page) {
    ConfigKey.schemaText().lines().forEach(page.verbatim()::line);
  }

  static void print(TemplateEjector.Listing report, ReportOutput page) {
    TemplateEjector.FOLDERS.forEach(
        folder ->
            page.line(ReportTextStyle.STRONG, folder + "/")
                .line(LineWrapper.paragraph("  ", String.join(", ", report.namesIn(folder)))));
    if (!report.ejected().isEmpty()) {
      page.line(ReportTextStyle.STRONG, "The project has its own version of")
          .line(LineWrapper.paragraph("  ", String.join(", ", report.ejected())));
    }
    page.nextCommand("tenon prompts eject NAME");
  }

  static void print(TemplateEjector.Copy report, ReportOutput page) {
    page.line(
            report.written()
                ? "Wrote " + report.file() + "."
                : report.file() + " has the built-in text already.")
        .line("Edit it, and Tenon uses your text. Delete it to go back to the built-in one.");
    report
        .othersWithSameName()
        .forEach(
            other ->
                page.line("To copy the document of the same name: tenon prompts eject " + other));
  }
}
