package dev.tenon.verification.trace;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;

/** A report on one plan, which has a shorter form for a list of them. */
interface PlanTraceReport extends Report {
  /** Only what is wrong. */
  void describeFaults(ReportPage page);

  String summary();
}
