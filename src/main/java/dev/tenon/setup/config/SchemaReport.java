package dev.tenon.setup.config;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;

/** The config's JSON Schema, for editors. */
public record SchemaReport() implements Report {
  @Override
  public Json json() {
    return ConfigKey.root().schema();
  }

  @Override
  public void describe(ReportPage page) {
    ConfigKey.schemaText().lines().forEach(page.verbatim()::line);
  }
}
