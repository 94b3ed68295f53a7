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
 * All that Temporal sees. Each job is a workflow of its own with one activity, so no history grows
 * with the plan, and every payload is a name or a commit's id.
 */
public final class TemporalProtocol {
  static final int MOST_TRIES = 10;
  // An agent may wait for its service's limit to end, on top of its commands' time.
  private static final Duration WAITING = Duration.ofDays(1);
  private static final Duration ROLL_CALL = Duration.ofSeconds(10);

  private TemporalProtocol() {}

  /** What a worker does. */
  @ActivityInterface(namePrefix = "Tenon")
  public interface Duties {
    /**
     * Returns the commit of the result. Its heartbeats hold the worker's name, then that of its
     * logs.
     */
    String carryOut(String job);

    String answer();
  }

  /** One job, for whichever worker of the queue lives to finish it. */
  @WorkflowInterface
  public interface TenonJob {
    @WorkflowMethod
    String run(String queue, String job, long limitMillis, long silenceMillis);

    /** Cancels the activity alone: a cancelled workflow could not return the work done so far. */
    @SignalMethod
    void callOff();
  }

  /** Gives the name of some worker of the queue, or "". */
  @WorkflowInterface
  public interface TenonRollCall {
    @WorkflowMethod
    String run(String queue);
  }

  /**
   * It runs in the coordinator. While there is none, the activity goes on, and its result waits.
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

  /** A dead worker's last poll can swallow a call, so there is time for more than one. */
  public static final class RollCallFlow implements TenonRollCall {
    @Override
    public String run(String queue) {
      ActivityOptions options =
          ActivityOptions.newBuilder()
              .setTaskQueue(TemporalAddress.rollCall(queue))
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
