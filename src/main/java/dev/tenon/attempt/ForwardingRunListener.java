package dev.tenon.attempt;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;

/** Passes every event on to another listener. A subclass overrides the events that it needs. */
public abstract class ForwardingRunListener implements RunListener {
  private final RunListener next;

  protected ForwardingRunListener(RunListener next) {
    this.next = next;
  }

  @Override
  public void onRunStarted(Plan plan) {
    next.onRunStarted(plan);
  }

  @Override
  public void onStageReached(Task task, int attempt, Stage stage) {
    next.onStageReached(task, attempt, stage);
  }

  @Override
  public void onAgentActivity(Task task, String activity) {
    next.onAgentActivity(task, activity);
  }

  @Override
  public void onAttemptEndedOrWaiting(Task task, Attempt attempt) {
    next.onAttemptEndedOrWaiting(task, attempt);
  }

  @Override
  public void note(String text) {
    next.note(text);
  }

  @Override
  public void onRunFinished() {
    next.onRunFinished();
  }
}
