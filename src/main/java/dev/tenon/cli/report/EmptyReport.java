package dev.tenon.cli.report;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;

/** The result of a command that has already printed all of its output while it ran. */
public record EmptyReport() implements Report {
  @Override
  public Json json() {
    return new Json();
  }
}
