package dev.tenon.workflow;

import dev.tenon.attempt.RunListener;
import dev.tenon.flow.Flow;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.system.Interruption;
import java.nio.file.Path;

/** What a running workflow has at hand. */
public record WorkflowContext(
    Project project, Flow flow, RunListener listener, Interruption interruption) {
  public PlanFile plan(PlanRef ref) {
    return new PlanResolver(project).at(ref);
  }

  public PlanFile plan(String path) {
    return new PlanResolver(project).at(Path.of(path));
  }
}
