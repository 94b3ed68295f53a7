package dev.tenon.pipeline;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.StoredReport;

/**
 * The result of a flow that another process finished. It is shown to a caller whose reply the other
 * process consumed.
 */
@StoredAs("SharedReport")
public record EndedFlowReport(StoredReport report, boolean ok) implements Report {
  @Override
  public Json json() {
    return report.json();
  }
}
