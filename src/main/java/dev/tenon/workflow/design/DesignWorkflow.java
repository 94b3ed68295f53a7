package dev.tenon.workflow.design;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;

public final class DesignWorkflow implements Workflow<DesignWorkflow.Input> {
  public record Input() {}

  @Override
  public String name() {
    return "design";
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
