package dev.tenon.setup.config;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;

/** The config's JSON Schema, for editors. */
public record ConfigSchemaReport() implements Report {
  @Override
  public Json json() {
    return ConfigKey.root().schema();
  }
}
