package dev.tenon.planning.task;

import dev.tenon.workflow.Workflow;

/** A workflow about one task. */
interface SingleTaskWorkflow extends Workflow<SingleTaskCommandInput> {
  @Override
  default Class<SingleTaskCommandInput> inputType() {
    return SingleTaskCommandInput.class;
  }

  @Override
  default String subject(SingleTaskCommandInput request) {
    return request.plan().subject() + "#" + request.id();
  }
}
