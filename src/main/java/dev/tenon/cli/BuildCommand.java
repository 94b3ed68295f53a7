package dev.tenon.cli;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.build.BuildWorkflow;
import dev.tenon.workflow.plan.PlanWorkflow;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Plan a feature, then run the plan.")
final class BuildCommand extends Action {
  @Mixin PlanFlags plan;
  @Mixin RunFlags run;
  @Mixin DriverFlags driver;

  @Override
  Report run(Context context) {
    var input =
        new BuildWorkflow.Input(
            plan.request(context), run.options(List.of(), List.of(), null), run.place());
    if (plan.dryRun) {
      return context.launcher().start(new PlanWorkflow(), input.request(), driver.driver(context));
    }
    context.requireRepository();
    return context.launcher().start(new BuildWorkflow(), input, driver.driver(context));
  }
}
