package dev.tenon.pipeline;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;

/** Reports that the user dropped a flow before it finished. */
public record DroppedFlowReport(String flow, String journal) implements Report {
  @Override
  public Json json() {
    return new Json().put("dropped", flow).put("journal", journal);
  }
}
