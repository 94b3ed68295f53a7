package dev.tenon.run.context;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.InterruptFlag;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Sends jobs to workers on other machines, and waits for their results. */
public interface JobDispatcher {
  /** The progress of a running job: the worker that has it, and its logs if they have changed. */
  record JobProgress(String worker, Optional<JobPayload> logs) {}

  /** Returns the item that the user must approve, which says what data is sent where. */
  ApprovedCommandStore.Item approval();

  /** Cancels the jobs that an earlier process has left, except the given ones. */
  void cancelAllExcept(Set<String> jobs);

  /**
   * Registers an order, which is the payload that requests a job, and returns the job's id. Nothing
   * is sent yet.
   */
  String register(JobPayload order);

  /**
   * Starts the job, unless some process has already started it, and returns its result. After an
   * interruption it returns the worker's partial result, if the worker answers in time.
   *
   * @param label the label that the worker must have, or ""
   * @param limit the longest time that the job's commands may take in total
   */
  JobPayload await(
      String job,
      String label,
      Duration limit,
      InterruptFlag interruption,
      Consumer<JobProgress> listener);

  /**
   * Whether {@link #await} stopped waiting before the job's outcome was known. A later run can wait
   * for the job again.
   */
  boolean isOutcomeUnknown(String job);

  /** Deletes what the job has left behind, unless its outcome is still unknown. */
  void cleanUp(String job);
}
