package dev.tenon.workflow.run;

import dev.tenon.project.config.Config;
import dev.tenon.project.config.ReviewSettings;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.expectations.DirectChangeExpectationCheck;
import dev.tenon.workflow.findings.LandingReview;
import dev.tenon.workflow.scenario.TaskScenarioCheck;
import dev.tenon.workflow.scope.FeatureScope;
import java.util.ArrayList;
import java.util.List;

/** Who judges a task's work besides its checks and the gates. */
final class PreLandingChecks {
  private PreLandingChecks() {}

  static List<PreLandingCheck> of(PlanFile file, RunOptions options, WorkflowContext context) {
    Config config = file.project().config();
    var scope = new FeatureScope(file);
    var examiners =
        new ArrayList<PreLandingCheck>(
            List.of(
                new RequirementsGuard(scope),
                new EmptyRepairGuard(file),
                new TaskScenarioCheck(scope, options.timeout(config), context.interruption())));
    DirectChange.of(file)
        .ifPresent(
            change ->
                examiners.add(new DirectChangeExpectationCheck(scope, change.request(), context)));
    if (config.review().each() != ReviewSettings.Each.OFF) {
      examiners.add(
          new LandingReview(scope, config.review(), context)
              .confirmCost(options.selection(file, scope.plan())));
    }
    return examiners;
  }
}
