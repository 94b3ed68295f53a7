package dev.tenon.workflow.thinking;

import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;

/** What {@code brainstorm} and {@code critique} share, which is all but their techniques. */
public abstract class ThinkingWorkflow implements Workflow<ThinkingRequest> {
  private final Mode mode;

  ThinkingWorkflow(Mode mode) {
    this.mode = mode;
  }

  public Report techniques(Project project) {
    return new Techniques(project, mode);
  }

  @Override
  public String name() {
    return mode.toString();
  }

  @Override
  public Class<ThinkingRequest> inputType() {
    return ThinkingRequest.class;
  }

  @Override
  public String subject(ThinkingRequest request) {
    return request.subject();
  }

  @Override
  public Report run(ThinkingRequest request, Workbench bench) {
    return new Sitting(mode, request, bench).hold();
  }
}
