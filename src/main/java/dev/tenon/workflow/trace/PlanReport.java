package dev.tenon.workflow.trace;

import dev.tenon.workflow.Page;
import dev.tenon.workflow.Report;

/** A report on one plan, which has a shorter form for a list of them. */
interface PlanReport extends Report {
  /** Only what is wrong. */
  void describeFaults(Page page);

  String summary();
}
