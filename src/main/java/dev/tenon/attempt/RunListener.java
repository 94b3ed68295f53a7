package dev.tenon.attempt;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;

/** Hears what a run does, from any thread. It has no say in it. */
public interface RunListener {
  /** What an attempt is busy with. */
  enum Stage {
    PREPARING,
    WORKING,
    QUEUED,
    CHECKING
  }

  void began(Plan plan);

  void reached(Task task, int attempt, Stage stage);

  /** What a task's agent is doing just now. */
  void busyWith(Task task, String activity);

  /** The attempt has ended, or is left waiting for its host or for a later run. */
  void left(Task task, Attempt attempt);

  void note(String text);

  /** Nothing runs any more. */
  void finished();
}
