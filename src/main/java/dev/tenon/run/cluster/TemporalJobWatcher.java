package dev.tenon.run.cluster;

import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.JobPayload;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Interruption;
import dev.tenon.system.Stopwatch;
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
  private static final long BETWEEN_LOOKS_MILLIS = 2000;
  private static final long LONG_UNCLAIMED_MILLIS = 10_000;
  private static final long PATIENCE_AFTER_CANCEL_MILLIS = 20_000;

  private static final Stopwatch CLOCK = new Stopwatch();

  private final String job;
  private final WorkflowStub flow;
  private final GitJobTransport gitJobTransport;
  private String logs = "";
  private volatile long answered = now();

  /** Receives events during the wait. The first two methods are called repeatedly. */
  interface Watcher {
    /** The job has been without a worker for a long time. */
    void unclaimed();

    /** Reports how long the server has not answered. It may throw to end the wait. */
    void serverSilent(Duration time);

    /** The job has ended for good, with or without a result. */
    void settled();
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
      Interruption interruption, Consumer<JobDispatcher.News> listener, Watcher watcher) {
    CompletableFuture<String> result = result();
    CompletableFuture<?> look = CompletableFuture.completedFuture(null);
    var news = new AtomicReference<JobDispatcher.News>();
    long claimed = now();
    for (long looked = claimed - BETWEEN_LOOKS_MILLIS / 2; !ended(result, 100); ) {
      if (interruption.requested()) {
        return callOff(result, watcher);
      }
      watcher.serverSilent(Duration.ofMillis(Math.max(0, now() - answered - BETWEEN_LOOKS_MILLIS)));
      // This runs in the background, so that a hanging server or remote cannot delay Ctrl-C.
      if (look.isDone() && now() - looked > BETWEEN_LOOKS_MILLIS) {
        looked = now();
        look = BackgroundThreads.start(this::look).thenAccept(found -> found.ifPresent(news::set));
      }
      JobDispatcher.News latestNews = news.getAndSet(null);
      if (latestNews != null) {
        claimed = now();
        listener.accept(latestNews);
      } else if (now() - claimed > LONG_UNCLAIMED_MILLIS) {
        watcher.unclaimed();
      }
    }
    return take(result, watcher);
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

  private static boolean wasCancelled(@Nullable Throwable thrown) {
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

  private JobPayload callOff(CompletableFuture<String> result, Watcher watcher) {
    BackgroundThreads.detach(this::cancel);
    try {
      if (ended(result, PATIENCE_AFTER_CANCEL_MILLIS)) {
        return take(result, watcher);
      }
    } catch (WorkflowException noResult) {
      // The job was cancelled before any worker took it.
    }
    throw Interruption.stop();
  }

  private JobPayload take(CompletableFuture<String> result, Watcher watcher) {
    try {
      String commit = GitJobTransport.requireId(BackgroundThreads.join(result));
      JobPayload jobPayload = gitJobTransport.receive(job, commit, commit);
      watcher.settled();
      return jobPayload;
    } catch (WorkflowFailedException failure) {
      watcher.settled();
      throw failure;
    }
  }

  private Optional<JobDispatcher.News> look() {
    var pending = flow.describe().getRawDescription().getPendingActivitiesList();
    answered = now();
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
              return new JobDispatcher.News(beat[0], grown);
            });
  }

  // The time that git takes must not count as time in which the server did not answer.
  private JobPayload fetchLogs(String commit) {
    answered = Long.MAX_VALUE / 2;
    try {
      return gitJobTransport.receive(job, "logs", commit);
    } finally {
      answered = now();
    }
  }

  private static boolean ended(CompletableFuture<?> work, long millis) {
    try {
      var unused = work.get(millis, TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException reportedByFuture) {
      // The caller inspects the future's outcome.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Interruption.stop();
    }
    return work.isDone();
  }

  private static long now() {
    return CLOCK.elapsed().toMillis();
  }
}
