package dev.tenon.verification.repair;

import dev.tenon.feature.TargetFeature;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.ReviewSettings;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.RunHooks;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.RunResult;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.verification.expectations.DoCommandTestEditApproval;
import dev.tenon.verification.findings.PreLandingReview;
import dev.tenon.verification.scenario.TaskScenarioCheck;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds the verification's checks, such as scenarios and reviews, to each landing. After a run, it
 * adds a repair task for any end gate that failed.
 */
public final class VerificationRunHooks implements RunHooks {
  @Override
  public List<PreLandingCheck> preLandingChecks(
      PlanFile file, RunOptions options, WorkflowContext context) {
    Config config = file.project().config();
    var scope = new TargetFeature(file);
    var checks =
        new ArrayList<PreLandingCheck>(
            List.of(
                new RequirementFileEditGuard(scope),
                new EmptyRepairGuard(file),
                new TaskScenarioCheck(scope, options.timeout(config), context.interruption())));
    DirectChange.of(file)
        .ifPresent(
            change -> checks.add(new DoCommandTestEditApproval(scope, change.request(), context)));
    if (config.review().each() != ReviewSettings.ReviewUnit.OFF) {
      checks.add(
          new PreLandingReview(scope, config.review(), context)
              .confirmCost(options.taskFilter(file, scope.plan())));
    }
    return checks;
  }

  @Override
  public RunResult afterRun(PlanFile file, RunResult result) {
    return EndGateRepairTaskAdder.add(file, result);
  }
}
