package dev.tenon.workflow.catalog;

import dev.tenon.os.Json;
import dev.tenon.os.StoredAs;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;

/** The result of a flow that another process has ended, for a caller who had replied to it. */
@StoredAs("SharedReport")
record SharedReport(KeptReport report, boolean ok) implements Report {
  @Override
  public Json json() {
    return report.json();
  }

  @Override
  public void describe(Page page) {
    report.describe(page);
    if (report.next() != null) {
      page.next(report.next());
    }
  }
}
