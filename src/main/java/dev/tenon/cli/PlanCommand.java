package dev.tenon.cli;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.plan.PlanWorkflow;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Turn a request or a document into a plan.",
      "With no agent named, --from uses the document's own outline."
    })
final class PlanCommand extends Action {
  @Mixin PlanFlags plan;
  @Mixin DriverFlags driver;

  @Override
  Report run(Context context) {
    return context
        .launcher()
        .start(new PlanWorkflow(), plan.request(context), driver.driver(context));
  }
}
