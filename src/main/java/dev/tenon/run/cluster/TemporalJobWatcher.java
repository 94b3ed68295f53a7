package dev.tenon.run.cluster;

import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.JobPayload;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SuspendAwareStopwatch;
import io.temporal.api.enums.v1.PendingActivityState;
import io.temporal.client.WorkflowClient;
import io.temporal.client.WorkflowException;
import io.temporal.client.WorkflowFailedException;
import io.temporal.client.WorkflowStub;
import io.temporal.common.converter.DefaultDataConverter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows one job's Temporal workflow until it ends. It fetches only the result that Temporal has
 * accepted.
 */
final class TemporalJobWatcher {
  private static final long POLL_INTERVAL_MILLIS = 2000;
  private static final long LONG_UNCLAIMED_MILLIS = 10_000;
  private static final long CANCEL_TIMEOUT_MILLIS = 20_000;

  private static final SuspendAwareStopwatch CLOCK = new SuspendAwareStopwatch();

  private final String job;
  private final WorkflowStub flow;
  private final GitJobTransport gitJobTransport;
  private String logs = "";
  private volatile long lastAnswerAt = now();

  /** Receives events during the wait. The first two methods are called repeatedly. */
  interface Listener {
    /** The job has been without a worker for a long time. */
    void onUnclaimed();

    /** Reports how long the server has not answered. It may throw to end the wait. */
    void onServerSilent(Duration time);

    /** The job has ended for good, with or without a result. */
    void onEnded();
  }

  TemporalJobWatcher(String job, WorkflowClient client, GitJobTransport gitJobTransport) {
    this.job = job;
    this.flow = client.newUntypedWorkflowStub(workflowId(job));
    this.gitJobTransport = gitJobTransport;
  }

  static String workflowId(String job) {
    return "tenon-" + job;
  }

  JobPayload await(
      InterruptFlag interruption, Consumer<JobDispatcher.JobProgress> listener, Listener watcher) {
    CompletableFuture<String> result = result();
    CompletableFuture<?> look = CompletableFuture.completedFuture(null);
    var news = new AtomicReference<JobDispatcher.JobProgress>();
    long claimed = now();
    for (long looked = claimed - POLL_INTERVAL_MILLIS / 2; !awaitDone(result, 100); ) {
      if (interruption.isRequested()) {
        return cancelAndAwait(result, watcher);
      }
      watcher.onServerSilent(
          Duration.ofMillis(Math.max(0, now() - lastAnswerAt - POLL_INTERVAL_MILLIS)));
      // This runs in the background, so that a hanging server or remote cannot delay Ctrl-C.
      if (look.isDone() && now() - looked > POLL_INTERVAL_MILLIS) {
        looked = now();
        look =
            BackgroundThreads.start(this::pollProgress)
                .thenAccept(found -> found.ifPresent(news::set));
      }
      JobDispatcher.JobProgress latestNews = news.getAndSet(null);
      if (latestNews != null) {
        claimed = now();
        listener.accept(latestNews);
      } else if (now() - claimed > LONG_UNCLAIMED_MILLIS) {
        watcher.onUnclaimed();
      }
    }
    return fetchResult(result, watcher);
  }

  /**
   * Requests the job's result. A server that restarts cancels the pending calls and the SDK does
   * not retry them, so they are retried here.
   */
  private CompletableFuture<String> result() {
    return flow.getResultAsync(String.class)
        .exceptionallyCompose(
            thrown -> wasCancelled(thrown) ? result() : CompletableFuture.failedFuture(thrown));
  }

  static boolean wasCancelled(@Nullable Throwable thrown) {
    return thrown != null
        && (thrown instanceof CancellationException || wasCancelled(thrown.getCause()));
  }

  /** Asks the job's worker to stop, if the job has one. */
  void cancel() {
    try {
      flow.signal("callOff");
    } catch (WorkflowException endedOrNeverBegun) {
      // The workflow is not running, so there is nothing to stop.
    }
  }

  private JobPayload cancelAndAwait(CompletableFuture<String> result, Listener watcher) {
    BackgroundThreads.detach(this::cancel);
    try {
      if (awaitDone(result, CANCEL_TIMEOUT_MILLIS)) {
        return fetchResult(result, watcher);
      }
    } catch (WorkflowException noResult) {
      // The job was cancelled before any worker took it.
    }
    throw InterruptFlag.stopException();
  }

  private JobPayload fetchResult(CompletableFuture<String> result, Listener watcher) {
    try {
      String commit = GitJobTransport.requireId(BackgroundThreads.join(result));
      JobPayload jobPayload = gitJobTransport.receive(job, commit, commit);
      watcher.onEnded();
      return jobPayload;
    } catch (WorkflowFailedException failure) {
      watcher.onEnded();
      throw failure;
    }
  }

  private Optional<JobDispatcher.JobProgress> pollProgress() {
    var pending = flow.describe().getRawDescription().getPendingActivitiesList();
    lastAnswerAt = now();
    return pending.stream()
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
              Optional<JobPayload> grown =
                  Optional.of(beat[1])
                      .filter(commit -> !commit.isEmpty() && !commit.equals(logs))
                      .map(this::fetchLogs);
              logs = beat[1];
              return new JobDispatcher.JobProgress(beat[0], grown);
            });
  }

  // The time that git takes must not count as time in which the server did not answer.
  private JobPayload fetchLogs(String commit) {
    lastAnswerAt = Long.MAX_VALUE / 2;
    try {
      return gitJobTransport.receive(job, "logs", commit);
    } finally {
      lastAnswerAt = now();
    }
  }

  private static boolean awaitDone(CompletableFuture<?> work, long millis) {
    try {
      var unused = work.get(millis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException reportedByFuture) {
      // The caller inspects the future's outcome.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    }
    return work.isDone();
  }

  private static long now() {
    return CLOCK.elapsed().toMillis();
  }
}
