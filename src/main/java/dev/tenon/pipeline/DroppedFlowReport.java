package dev.tenon.pipeline;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;

/** A flow that was ended unfinished. */
record DroppedFlowReport(String flow, String journal) implements Report {
  @Override
  public Json json() {
    return new Json().put("dropped", flow).put("journal", journal);
  }

  @Override
  public void describe(ReportPage page) {
    page.line(ReportPage.Tone.STRONG, "Dropped " + flow + ". Its command now starts afresh.");
    page.line("Files that it saved stay. Its answers are kept in " + journal + ".");
  }
}
