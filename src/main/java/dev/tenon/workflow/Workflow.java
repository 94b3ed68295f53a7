package dev.tenon.workflow;

import dev.tenon.flow.FlowStore;

/**
 * A step of the pipeline that may have to wait. It is straight-line code that is run again from the
 * top to resume, so it reaches the outside only through {@link WorkflowContext#flow}.
 *
 * @param <I> its input: a record, which is stored with the flow. If its {@code dryRun} is true, no
 *     step of a guide is run
 */
public interface Workflow<I> {
  String name();

  Class<I> inputType();

  /** What a flow is about. A command with the same subject carries the open flow on. */
  String subject(I input);

  Report run(I input, WorkflowContext context);

  /** What to tell someone who starts it while it is under way. */
  default String ifUnderWay() {
    return FlowStore.WAIT;
  }
}
