package dev.tenon.run;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.RunResult;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;

/**
 * Lets later pipeline steps add behaviour to a run. Those steps depend on this package, so the run
 * cannot refer to them directly.
 */
public interface RunHooks {
  /**
   * Returns the checks that a task's work must pass to land, besides its own checks and the gates.
   */
  List<PreLandingCheck> preLandingChecks(
      PlanFile file, RunOptions options, WorkflowContext context);

  /** Is called when the run has ended, and returns the result to report. */
  RunResult afterRun(PlanFile file, RunResult result);
}
