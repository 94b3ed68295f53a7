package dev.tenon.discovery.thinking;

import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;

/**
 * The base class of the {@code brainstorm} and {@code critique} workflows, which differ only in
 * their techniques.
 */
public abstract class ThinkingWorkflow implements Workflow<ThinkingRequest> {
  private final ThinkingMode mode;

  ThinkingWorkflow(ThinkingMode mode) {
    this.mode = mode;
  }

  public Report techniques(Project project) {
    return new TechniqueCatalog(project, mode);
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
  public String topic(ThinkingRequest request) {
    return request.words();
  }

  @Override
  public Report run(ThinkingRequest request, WorkflowContext context) {
    return new ThinkingSession(mode, request, context).run();
  }
}
