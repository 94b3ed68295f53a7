package dev.tenon.cluster;

import dev.tenon.os.Interruption;
import dev.tenon.os.Threads;
import dev.tenon.run.Parcel;
import dev.tenon.run.Workers;
import io.temporal.api.enums.v1.PendingActivityState;
import io.temporal.client.WorkflowClient;
import io.temporal.client.WorkflowException;
import io.temporal.client.WorkflowStub;
import io.temporal.common.converter.DefaultDataConverter;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * Follows one job's workflow to its end. Only the result that Temporal accepted is ever fetched.
 */
final class RunningJob {
  private static final long BETWEEN_LOOKS_MILLIS = 2000;
  private static final long LONG_UNCLAIMED_MILLIS = 10_000;
  private static final long PATIENCE_AFTER_CANCEL_MILLIS = 20_000;

  private final String job;
  private final WorkflowStub flow;
  private final Courier courier;
  private String logs = "";

  RunningJob(String job, WorkflowClient client, Courier courier) {
    this.job = job;
    this.flow = client.newUntypedWorkflowStub(workflowId(job));
    this.courier = courier;
  }

  static String workflowId(String job) {
    return "tenon-" + job;
  }

  /** {@code unclaimed} is called again and again while no worker has had the job for long. */
  Parcel await(Interruption interruption, Consumer<Workers.News> listener, Runnable unclaimed) {
    CompletableFuture<String> result = flow.getResultAsync(String.class);
    CompletableFuture<?> look = CompletableFuture.completedFuture(null);
    var news = new AtomicReference<Workers.News>();
    long claimed = now();
    for (long looked = claimed - BETWEEN_LOOKS_MILLIS / 2; !ended(result, 100); ) {
      if (interruption.requested()) {
        return callOff(result);
      }
      // In the background, since a server or remote that hangs must not hold Ctrl-C up.
      if (look.isDone() && now() - looked > BETWEEN_LOOKS_MILLIS) {
        looked = now();
        look = Threads.start(this::look).thenAccept(found -> found.ifPresent(news::set));
      }
      Workers.News heard = news.getAndSet(null);
      if (heard != null) {
        claimed = now();
        listener.accept(heard);
      } else if (now() - claimed > LONG_UNCLAIMED_MILLIS) {
        unclaimed.run();
      }
    }
    return fetch(Threads.join(result));
  }

  /** Asks its worker to stop, if it has one. */
  void cancel() {
    try {
      flow.signal("callOff");
    } catch (WorkflowException endedOrNeverBegun) {
      // Then there is nothing to stop.
    }
  }

  private Parcel callOff(CompletableFuture<String> result) {
    Threads.detach(this::cancel);
    if (ended(result, PATIENCE_AFTER_CANCEL_MILLIS) && !result.isCompletedExceptionally()) {
      return fetch(result.join());
    }
    throw Interruption.stop();
  }

  private Parcel fetch(String commit) {
    return courier.receive(job, Courier.requireId(commit), commit);
  }

  private Optional<Workers.News> look() {
    return flow.describe().getRawDescription().getPendingActivitiesList().stream()
        .filter(
            activity ->
                activity.getState() != PendingActivityState.PENDING_ACTIVITY_STATE_SCHEDULED
                    && activity.hasHeartbeatDetails())
        .findFirst()
        .map(
            activity -> {
              String[] beat =
                  DefaultDataConverter.STANDARD_INSTANCE
                      .fromPayloads(
                          0,
                          Optional.of(activity.getHeartbeatDetails()),
                          String.class,
                          String.class)
                      .split("\n", 2);
              Optional<Parcel> grown =
                  Optional.of(beat[1])
                      .filter(commit -> !commit.isEmpty() && !commit.equals(logs))
                      .map(commit -> courier.receive(job, "logs", commit));
              logs = beat[1];
              return new Workers.News(beat[0], grown);
            });
  }

  private static boolean ended(CompletableFuture<?> work, long millis) {
    try {
      var unused = work.get(millis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException toldByTheWork) {
      // The caller looks at how it ended.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Interruption.stop();
    }
    return work.isDone();
  }

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
