package dev.tenon.workflow;

import dev.tenon.flow.FlowStore;

/**
 * A step of the pipeline that may have to wait. It is straight-line code that is run again from the
 * top to resume, so it reaches the outside only through {@link WorkflowContext#flow}.
 *
 * @param <I> its input: a record, which is stored with the flow
 */
public interface Workflow<I> {
  String name();

  Class<I> inputType();

  /** What a flow is about. A command with the same subject carries the open flow on. */
  String subject(I input);

  Report run(I input, WorkflowContext context);

  /** Whether this input only asks what would happen. No step of a guide is run then. */
  default boolean isDryRun(I input) {
    return false;
  }

  /** The name or the words by which a user knows this flow in a list of open ones; "" for none. */
  default String topic(I input) {
    return "";
  }

  /** Which of its commands this input is for, if the workflow serves several; "" otherwise. */
  default String subcommand(I input) {
    return "";
  }

  /**
   * Whether this workflow runs the other as one of its parts, so that both may wait for the same
   * work.
   */
  default boolean includes(Workflow<?> other) {
    return false;
  }

  /** What to tell someone who starts it while it is under way. */
  default String ifUnderWay() {
    return FlowStore.WAIT;
  }
}
