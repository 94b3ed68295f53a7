package dev.tenon.run.context;

import dev.tenon.project.ApprovalStore;
import dev.tenon.system.Interruption;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Sends jobs to workers on other machines, and waits for their results. */
public interface JobDispatcher {
  /** What is known of a job under way: who has it, and its logs if they have grown. */
  record News(String worker, Optional<JobPayload> logs) {}

  /** What using them sends where, which the user approves. */
  ApprovalStore.Item approval();

  /** Calls off the jobs that an earlier process left, except these. */
  void keepOnly(Set<String> jobs);

  /** Notes an order, and returns the id of its job. Nothing is sent yet. */
  String file(JobPayload order);

  /**
   * Starts the job, unless some process already has, and returns its result. After an interruption
   * that is what the worker had so far, if it answers in time.
   *
   * @param label what the worker must have, or ""
   * @param limit the longest that its commands may take together
   */
  JobPayload await(
      String job, String label, Duration limit, Interruption interruption, Consumer<News> listener);

  /**
   * Whether {@link #await} gave up on the job with its outcome unknown. A later run can ask again.
   */
  boolean isUnsettled(String job);

  /** Clears away what the job has left, unless it is unsettled. */
  void forget(String job);
}
