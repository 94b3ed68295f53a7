package dev.tenon.cli.report;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;

/**
 * A help text or the version. It is a report so that it too can be printed as JSON, under the name
 * {@code member}.
 */
@StoredAs("Help")
public record HelpReport(String member, String text) implements Report {
  @Override
  public Json json() {
    return new Json().put(member, text);
  }
}
