package dev.tenon.planning.task;

import dev.tenon.workflow.Workflow;

/** A workflow about one task. */
interface SingleTaskWorkflow extends Workflow<SingleTaskArguments> {
  @Override
  default Class<SingleTaskArguments> inputType() {
    return SingleTaskArguments.class;
  }

  @Override
  default String subject(SingleTaskArguments request) {
    return request.plan().subject() + "#" + request.id();
  }
}
