package dev.tenon.run;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.engine.RunResult;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;

/**
 * What the later steps of the pipeline add to a run. They depend on the run, so it cannot name
 * them.
 */
public interface RunHooks {
  /**
   * The judges that must accept a task's work before it lands, besides its checks and the gates.
   */
  List<PreLandingCheck> beforeLanding(PlanFile file, RunOptions options, WorkflowContext context);

  /** Acts on how the run has ended, and returns the result to report. */
  RunResult afterRun(PlanFile file, RunResult result);
}
