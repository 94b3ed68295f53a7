package dev.tenon.planning.exchange;

import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;

/** The native plan that an import wrote, or would write in a dry run, and what it left out. */
public record ImportReport(
    PlanFile source, PlanFile target, Plan plan, String text, List<String> leftOut, boolean written)
    implements Report {

  @Override
  public Json json() {
    return new Json()
        .put("plan", target.name())
        .put("from", source.name())
        .put("format", source.format().name())
        .put("total", plan.tasks().size())
        .put("done", plan.tasksWithStatus(TaskStatus.DONE).size())
        .put("written", written)
        .put("leftOut", leftOut)
        .put("text", written ? null : text);
  }

  /** The command to type once the new plan is written. */
  public String next() {
    if (!PlanValidator.errors(plan).isEmpty()) {
      return "tenon check " + target.argument();
    }
    return (plan.isFinished() ? "tenon status " : "tenon run ") + target.argument();
  }
}
