package dev.tenon.workflow;

import dev.tenon.flow.FlowStore;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.project.plans.PlanRef;
import java.util.Optional;

/**
 * A step of the pipeline that may have to wait for answers. A workflow resumes by running again
 * from the beginning, so it must interact with the outside only through {@link
 * WorkflowContext#flow}.
 *
 * @param <I> the workflow's input, a record that is stored with the flow
 */
public abstract class Workflow<I> {
  private final String name;
  private final Class<I> inputType;

  /** The name is stored with each flow and begins its id, so it must never change. */
  protected Workflow(String name, Class<I> inputType) {
    this.name = name;
    this.inputType = inputType;
  }

  public final String name() {
    return name;
  }

  public final Class<I> inputType() {
    return inputType;
  }

  /**
   * Returns what the flow is about. A later command with the same subject continues the open flow.
   */
  public abstract String subject(I input);

  public abstract Report run(I input, WorkflowContext context);

  /** Whether this input only asks what would happen. In that case no guide steps are run. */
  public boolean isDryRun(I input) {
    return false;
  }

  /**
   * Whether this workflow's main job is to run tasks, so that the {@code notify} setting applies.
   */
  public boolean runsTasks() {
    return false;
  }

  /** Returns the words that describe this flow in a list of open flows, or "" if there are none. */
  public String topic(I input) {
    return "";
  }

  /**
   * Returns the plan that the flow works on, as a {@link PlanRef#subject} or as the user named it.
   * It is empty if there is none, or none yet.
   */
  public Optional<String> plan(I input, ReadOnlyFlowJournal flow) {
    return Optional.empty();
  }

  /**
   * Returns the command that this input is for if the workflow serves several, and otherwise "".
   */
  public String subcommand(I input) {
    return "";
  }

  /**
   * Whether this workflow runs the other as one of its parts, so that both may wait for the same
   * work.
   */
  public boolean includes(Workflow<?> other) {
    return false;
  }

  /** Returns the hint for a user who starts this workflow while another process is running it. */
  public String lockedHint() {
    return FlowStore.LOCKED_HINT;
  }

  /**
   * Whether the workflow plans from the project's documents, so that its report names stale ones.
   */
  public boolean reportsStaleDocuments() {
    return false;
  }
}
