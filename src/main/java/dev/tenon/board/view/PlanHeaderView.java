package dev.tenon.board.view;

import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.status.StatusReport;
import dev.tenon.project.plans.PlanFile;
import java.util.List;

/** The header of a plan's pages: the plan's name, its progress and its warnings. */
public record PlanHeaderView(
    String title, String file, boolean isList, int done, int total, List<String> warnings) {

  static PlanHeaderView of(PlanFile file, Plan plan) {
    return new PlanHeaderView(
        plan.header().title().isEmpty()
            ? PageFrameView.Choice.of(file).label()
            : plan.header().title(),
        file.name() + (file.isNative() ? "" : " (" + file.format().name() + ")"),
        file.isList(),
        plan.tasksWithStatus(TaskStatus.DONE).size(),
        plan.tasks().size(),
        StatusReport.warnings(file, plan));
  }
}
