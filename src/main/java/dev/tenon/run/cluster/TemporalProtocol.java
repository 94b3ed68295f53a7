package dev.tenon.run.cluster;

import io.temporal.activity.ActivityCancellationType;
import io.temporal.activity.ActivityInterface;
import io.temporal.activity.ActivityOptions;
import io.temporal.common.RetryOptions;
import io.temporal.failure.ActivityFailure;
import io.temporal.workflow.Async;
import io.temporal.workflow.CancellationScope;
import io.temporal.workflow.CompletablePromise;
import io.temporal.workflow.SignalMethod;
import io.temporal.workflow.Workflow;
import io.temporal.workflow.WorkflowInterface;
import io.temporal.workflow.WorkflowMethod;
import java.time.Duration;

/**
 * The workflows and activities that Tenon runs in Temporal. Each job is a separate workflow with
 * one activity, so no history grows with the size of the plan. Temporal receives only names and
 * commit ids.
 */
public final class TemporalProtocol {
  static final int MOST_TRIES = 10;
  // Added to a job's time limit, because an agent may have to wait for a usage limit to end.
  private static final Duration WAITING = Duration.ofDays(1);
  private static final Duration ROLL_CALL = Duration.ofSeconds(10);

  private TemporalProtocol() {}

  /** The activities that a worker implements. */
  @ActivityInterface(namePrefix = "Tenon")
  public interface Duties {
    /**
     * Runs a job and returns the commit of its result. Each heartbeat has two lines: the worker's
     * name, and the commit of the latest logs.
     */
    String carryOut(String job);

    String answer();
  }

  /** The workflow of one job. If a worker dies, another worker of the queue takes the job over. */
  @WorkflowInterface
  public interface TenonJob {
    @WorkflowMethod
    String run(String queue, String job, long limitMillis, long silenceMillis);

    /** Cancels only the activity, because a cancelled workflow could not return the work so far. */
    @SignalMethod
    void callOff();
  }

  /** A workflow that returns the name of any worker of the queue, or "" if none answers. */
  @WorkflowInterface
  public interface TenonRollCall {
    @WorkflowMethod
    String run(String queue);
  }

  /**
   * Implements {@link TenonJob} in the process of {@code tenon run}. If no such process is running,
   * the activity continues and Temporal keeps its result.
   */
  public static final class JobFlow implements TenonJob {
    private boolean calledOff;

    @Override
    public void callOff() {
      calledOff = true;
    }

    @Override
    public String run(String queue, String job, long limitMillis, long silenceMillis) {
      ActivityOptions options =
          ActivityOptions.newBuilder()
              .setTaskQueue(queue)
              .setStartToCloseTimeout(WAITING.plusMillis(limitMillis))
              .setHeartbeatTimeout(Duration.ofMillis(silenceMillis))
              .setCancellationType(ActivityCancellationType.WAIT_CANCELLATION_COMPLETED)
              .setRetryOptions(
                  RetryOptions.newBuilder()
                      .setMaximumAttempts(MOST_TRIES)
                      .setMaximumInterval(Duration.ofSeconds(30))
                      .build())
              .build();
      Duties duties = Workflow.newActivityStub(Duties.class, options);
      CompletablePromise<String> result = Workflow.newPromise();
      CancellationScope scope =
          Workflow.newCancellationScope(
              () -> result.completeFrom(Async.function(duties::carryOut, job)));
      scope.run();
      Workflow.await(() -> result.isCompleted() || calledOff);
      if (!result.isCompleted()) {
        scope.cancel();
      }
      return result.get();
    }
  }

  /**
   * Implements {@link TenonRollCall}. A dead worker's last poll can swallow a call, so the timeouts
   * leave time for retries.
   */
  public static final class RollCallFlow implements TenonRollCall {
    @Override
    public String run(String queue) {
      ActivityOptions options =
          ActivityOptions.newBuilder()
              .setTaskQueue(TemporalConnectionSettings.rollCallQueue(queue))
              .setStartToCloseTimeout(ROLL_CALL.dividedBy(3))
              .setScheduleToCloseTimeout(ROLL_CALL)
              .setRetryOptions(
                  RetryOptions.newBuilder().setInitialInterval(Duration.ofMillis(100)).build())
              .build();
      try {
        return Workflow.newActivityStub(Duties.class, options).answer();
      } catch (ActivityFailure nobody) {
        return "";
      }
    }
  }
}
