package dev.tenon.cli.report;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;

/**
 * A help text or the version. It is a report so that it can be printed as JSON too, where {@code
 * member} is the name of its field.
 */
@StoredAs("Help")
public record HelpReport(String member, String text) implements Report {
  @Override
  public Json json() {
    return new Json().put(member, text);
  }
}
