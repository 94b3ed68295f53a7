package dev.tenon.discovery.thinking;

import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;

/**
 * The base class of the {@code brainstorm} and {@code critique} workflows, which differ only in
 * their techniques.
 */
public abstract class BrainstormCritiqueWorkflow extends Workflow<BrainstormCritiqueArguments> {
  private final BrainstormCritiqueMode mode;

  BrainstormCritiqueWorkflow(BrainstormCritiqueMode mode) {
    super(mode.toString(), BrainstormCritiqueArguments.class);
    this.mode = mode;
  }

  public Report techniques(Project project) {
    return new TechniqueCatalog(project, mode);
  }

  @Override
  public String subject(BrainstormCritiqueArguments request) {
    return request.subject();
  }

  @Override
  public String topic(BrainstormCritiqueArguments request) {
    return request.words();
  }

  @Override
  public Report run(BrainstormCritiqueArguments request, WorkflowContext context) {
    return new BrainstormCritiqueSession(mode, request, context).run();
  }
}
