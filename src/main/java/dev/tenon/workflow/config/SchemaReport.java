package dev.tenon.workflow.config;

import dev.tenon.os.Json;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;

/** The config's JSON Schema, for editors. */
public record SchemaReport() implements Report {
  @Override
  public Json json() {
    return Setting.root().schema();
  }

  @Override
  public void describe(Page page) {
    Setting.schemaText().lines().forEach(page.verbatim()::line);
  }
}
