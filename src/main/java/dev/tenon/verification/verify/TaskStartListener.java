package dev.tenon.verification.verify;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.RunListener;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;

/**
 * Forwards all events of a run, and also calls {@code onTask} whenever a task reaches a new stage.
 */
record TaskStartListener(RunListener listener, Runnable onTask) implements RunListener {
  @Override
  public void onRunStarted(Plan plan) {
    listener.onRunStarted(plan);
  }

  @Override
  public void onStageReached(Task task, int attempt, Stage stage) {
    listener.onStageReached(task, attempt, stage);
    onTask.run();
  }

  @Override
  public void onAgentActivity(Task task, String activity) {
    listener.onAgentActivity(task, activity);
  }

  @Override
  public void onAttemptEndedOrWaiting(Task task, Attempt attempt) {
    listener.onAttemptEndedOrWaiting(task, attempt);
  }

  @Override
  public void note(String text) {
    listener.note(text);
  }

  @Override
  public void onRunFinished() {
    listener.onRunFinished();
  }
}
