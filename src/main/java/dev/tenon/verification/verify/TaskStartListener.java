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
  public void began(Plan plan) {
    listener.began(plan);
  }

  @Override
  public void reached(Task task, int attempt, Stage stage) {
    listener.reached(task, attempt, stage);
    onTask.run();
  }

  @Override
  public void busyWith(Task task, String activity) {
    listener.busyWith(task, activity);
  }

  @Override
  public void left(Task task, Attempt attempt) {
    listener.left(task, attempt);
  }

  @Override
  public void note(String text) {
    listener.note(text);
  }

  @Override
  public void finished() {
    listener.finished();
  }
}
