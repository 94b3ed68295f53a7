package dev.tenon.run.cluster;

import dev.tenon.run.context.JobPayload;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Hashes;
import dev.tenon.system.InterruptFlag;
import io.temporal.activity.ActivityExecutionContext;
import io.temporal.client.ActivityCanceledException;
import io.temporal.client.ActivityCompletionException;
import io.temporal.client.ActivityNotExistsException;
import io.temporal.failure.TimeoutFailure;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Sends a job's heartbeats to Temporal, stops the job when Temporal cancels it, and uploads the
 * job's logs while it runs.
 */
final class JobHeartbeat implements AutoCloseable {
  private static final long BEAT_MILLIS = 500;
  private static final long FIRST_LOGS_MILLIS = 8000;
  private static final long MAX_LOG_INTERVAL_MILLIS = 30_000;

  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final CompletableFuture<Boolean> workDone = new CompletableFuture<>();
  private CompletableFuture<?> logUpload = CompletableFuture.completedFuture(null);
  private volatile String logs = "";
  private volatile boolean revoked;
  private volatile boolean timedOut;

  JobHeartbeat(ActivityExecutionContext context, String worker, InterruptFlag stop) {
    BackgroundThreads.detach(
        () -> {
          do {
            try {
              context.heartbeat(worker + "\n" + logs);
            } catch (ActivityCanceledException cancelled) {
              // The SDK throws this too when the server has not confirmed a heartbeat for too long.
              timedOut = cancelled.getCause() instanceof TimeoutFailure;
              var unused = stop.request();
            } catch (ActivityNotExistsException presumedDead) {
              revoked = true;
              var unused = stop.request();
            } catch (ActivityCompletionException
                | RejectedExecutionException serverAwayOrShutDown) {
              // If the server stays unreachable, Temporal's heartbeat timeout ends the activity.
            }
          } while (!awaitEvent(closed, BEAT_MILLIS));
        });
  }

  /** Whether the job has been given to another worker, or is no longer wanted at all. */
  boolean isRevoked() {
    return revoked;
  }

  /** Whether the job was stopped because the server did not answer its heartbeats. */
  boolean hasTimedOut() {
    return timedOut;
  }

  /**
   * Starts to upload the logs at growing intervals. {@code send} pushes the logs to the remote and
   * returns their commit.
   */
  void startUploadingLogs(Supplier<JobPayload> current, Function<JobPayload, String> send) {
    logUpload =
        BackgroundThreads.start(
            () -> {
              String sent = "";
              for (long pause = FIRST_LOGS_MILLIS;
                  !awaitEvent(workDone, pause) && !revoked;
                  pause = Math.min(pause * 3 / 2, MAX_LOG_INTERVAL_MILLIS)) {
                JobPayload now = current.get();
                String digest = Hashes.of(now.content().toString());
                if (!digest.equals(sent)) {
                  logs = send.apply(now);
                  sent = digest;
                }
              }
              return true;
            });
  }

  /**
   * Stops uploading logs, and waits for a push in progress. That push could otherwise arrive after
   * the run has deleted the job's refs.
   */
  void stopUploadingLogs() {
    workDone.complete(true);
    var unused = logUpload.handle((done, failed) -> true).join();
  }

  private static boolean awaitEvent(CompletableFuture<Boolean> event, long millis) {
    return event.copy().completeOnTimeout(false, millis, TimeUnit.MILLISECONDS).join();
  }

  @Override
  public void close() {
    workDone.complete(true);
    closed.complete(true);
  }
}
