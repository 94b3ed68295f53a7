package dev.tenon.planning.status;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.UnreadablePlanGuard;
import dev.tenon.system.EnumNames;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.Optional;

/** A plan's dependencies as a tree, Mermaid or DOT, with the critical path marked. */
public record GraphReport(PlanFile file, Plan plan, Style style) implements Report {
  /** The ways to draw a graph. */
  public enum Style {
    TREE,
    MERMAID,
    DOT;

    public static Optional<Style> named(String name) {
      return EnumNames.parse(Style.class, name);
    }
  }

  public static GraphReport of(PlanFile file, Style style) {
    return new GraphReport(
        file,
        file.requireValid(
            UnreadablePlanGuard.requireRecognised(file, PlanWithRunStatus.of(file).plan())),
        style);
  }

  @Override
  public Json json() {
    return new Json()
        .put("plan", file.name())
        .put("critical", new TaskGraph(plan).criticalPath().stream().map(Task::id).toList())
        .put("tasks", Json.lazyList(plan.tasks(), TaskJson::of))
        .put("text", style == Style.TREE ? null : diagram());
  }

  public String diagram() {
    return style == Style.DOT
        ? new PlanDiagramRenderer(plan).dot()
        : new PlanDiagramRenderer(plan).mermaid();
  }
}
