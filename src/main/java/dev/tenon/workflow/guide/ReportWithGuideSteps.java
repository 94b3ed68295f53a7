package dev.tenon.workflow.guide;

import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportRenderer;
import dev.tenon.workflow.StoredReport;
import java.util.ArrayList;
import java.util.List;

/** A command's report and its guides' steps, in a form that a flow can store. */
@StoredAs("GuidedReport")
public record ReportWithGuideSteps(
    StoredReport report, boolean succeeded, List<String> asides, List<CommandGuideStepResult> steps)
    implements Report {
  static ReportWithGuideSteps of(
      Report report, List<CommandGuideStepResult> steps, ReportRenderer renderer) {
    if (report instanceof ReportWithGuideSteps inner) {
      // The steps of a nested command go between the outer command's before and after steps.
      var all = new ArrayList<>(steps);
      all.addAll(
          (int) steps.stream().filter(step -> step.when().equals("before")).count(), inner.steps);
      return new ReportWithGuideSteps(inner.report, inner.succeeded, inner.asides, all);
    }
    return new ReportWithGuideSteps(renderer.store(report), report.ok(), report.asides(), steps);
  }

  @Override
  public boolean ok() {
    return succeeded && steps.stream().noneMatch(CommandGuideStepResult::failed);
  }

  @Override
  public Json json() {
    return report
        .json()
        .put("ok", ok() ? null : false)
        .put("guide", steps.isEmpty() ? null : Json.lazyList(steps, CommandGuideStepResult::json));
  }
}
