package dev.tenon.verification.trace;

import dev.tenon.workflow.Report;

/** A trace report on one plan, which can be an entry of an {@link AllPlansTraceReport}. */
public sealed interface PlanTraceReport extends Report
    permits TraceReport, StaleRequirementsReport {}
