package dev.tenon.workflow.review;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;

public final class ReviewWorkflow implements Workflow<ReviewWorkflow.Input> {
  public record Input() {}

  @Override
  public String name() {
    return "review";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return "";
  }

  @Override
  public Report run(Input input, Workbench bench) {
    throw new UnsupportedOperationException();
  }
}
