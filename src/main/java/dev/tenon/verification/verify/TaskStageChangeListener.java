package dev.tenon.verification.verify;

import dev.tenon.attempt.ForwardingRunListener;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Task;

/**
 * Forwards all events of a run, and also calls {@code onTask} whenever a task reaches a new stage.
 */
final class TaskStageChangeListener extends ForwardingRunListener {
  private final Runnable onTask;

  TaskStageChangeListener(RunListener listener, Runnable onTask) {
    super(listener);
    this.onTask = onTask;
  }

  @Override
  public void onStageReached(Task task, int attempt, Stage stage) {
    super.onStageReached(task, attempt, stage);
    onTask.run();
  }
}
