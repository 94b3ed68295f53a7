package dev.tenon.planning.task;

import dev.tenon.workflow.Workflow;

/** A workflow about one task. */
interface TaskWorkflow extends Workflow<TaskRequest> {
  @Override
  default Class<TaskRequest> inputType() {
    return TaskRequest.class;
  }

  @Override
  default String subject(TaskRequest request) {
    return request.plan().subject() + "#" + request.id();
  }
}
