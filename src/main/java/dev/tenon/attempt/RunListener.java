package dev.tenon.attempt;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;

/** Receives the progress events of a run, from any thread. A listener cannot influence the run. */
public interface RunListener {
  /** What an attempt is currently doing. */
  enum Stage {
    PREPARING,
    WORKING,
    QUEUED,
    CHECKING
  }

  void onRunStarted(Plan plan);

  void onStageReached(Task task, int attempt, Stage stage);

  /** Reports what the task's agent is currently doing. */
  void onAgentActivity(Task task, String activity);

  /** Reports that the attempt has ended, or is now waiting for its host or for a later run. */
  void onAttemptEndedOrWaiting(Task task, Attempt attempt);

  void note(String text);

  /** Reports that nothing is running any more. */
  void onRunFinished();
}
