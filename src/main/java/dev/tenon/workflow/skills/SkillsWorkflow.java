package dev.tenon.workflow.skills;

import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;

public final class SkillsWorkflow implements Workflow<SkillsWorkflow.Input> {
  public record Input() {}

  @Override
  public String name() {
    return "skills";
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
