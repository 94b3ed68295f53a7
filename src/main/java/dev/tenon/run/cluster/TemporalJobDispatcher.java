package dev.tenon.run.cluster;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.run.context.JobDispatcher;
import dev.tenon.run.context.JobPayload;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.StopException;
import io.grpc.StatusRuntimeException;
import io.temporal.api.enums.v1.WorkflowIdReusePolicy;
import io.temporal.client.WorkflowException;
import io.temporal.client.WorkflowExecutionAlreadyStarted;
import io.temporal.client.WorkflowFailedException;
import io.temporal.client.WorkflowOptions;
import io.temporal.failure.CanceledFailure;
import io.temporal.failure.TerminatedFailure;
import io.temporal.worker.WorkerFactory;
import io.temporal.worker.WorkerOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Dispatches a run's jobs to workers through Temporal. It hosts the jobs' Temporal workflows, and
 * keeps no state that would be lost if the process were killed.
 */
public final class TemporalJobDispatcher implements JobDispatcher, AutoCloseable {
  private static final int MOST_STARTS = 5;
  private static final Duration BETWEEN_ROLL_CALLS = Duration.ofSeconds(30);

  private final TemporalConnectionSettings address;
  private final Duration silence;
  private final Consumer<String> notes;
  private final GitJobTransport gitJobTransport;
  private final TemporalConnection connection;
  private final WorkerFactory factory;
  private final Map<String, Long> lastRollCall = new ConcurrentHashMap<>();
  private final Set<String> labelsWithoutWorker = ConcurrentHashMap.newKeySet();
  private final Set<String> unsettled = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean serverMissed = new AtomicBoolean();
  private final RemoteJobRefCleaner pendingJobRefs;

  /** A worker that sends no heartbeat for the duration {@code silence} is presumed dead. */
  public TemporalJobDispatcher(
      TemporalConnectionSettings address,
      Duration silence,
      Project project,
      Path planRecords,
      Consumer<String> notes) {
    this.address = address;
    this.silence = silence;
    this.notes = notes;
    this.gitJobTransport = new GitJobTransport(project.repository());
    this.pendingJobRefs = new RemoteJobRefCleaner(planRecords.resolve("jobs"), gitJobTransport);
    this.connection =
        new TemporalConnection(address, project.environment(), TemporalWorker.processName());
    this.factory = WorkerFactory.newInstance(connection.client);
    factory
        .newWorker(
            ownQueue(),
            WorkerOptions.newBuilder()
                // The default of one second is too short for loading classes on a busy machine.
                .setDefaultDeadlockDetectionTimeout(60_000)
                // Sticky queues are off, so that the next process can
                // take over a job after a kill.
                .setStickyQueueScheduleToStartTimeout(Duration.ZERO)
                .build())
        .registerWorkflowImplementationTypes(
            TemporalProtocol.JobFlow.class, TemporalProtocol.RollCallFlow.class);
    factory.start();
  }

  /** Throws unless each label has a worker. The label "" stands for any worker. */
  public void requireWorkers(Collection<String> labels, InterruptFlag interruption) {
    var calls = new LinkedHashMap<String, CompletableFuture<Boolean>>();
    labels.forEach(label -> calls.put(label, rollCall(label)));
    calls.forEach(
        (label, call) -> {
          if (!BackgroundThreads.join(call, interruption)) {
            throw new InputException(
                ErrorCode.NO_WORKER,
                noWorkerMessage(label),
                (label.isEmpty()
                        ? ""
                        : "leave out the tasks with that label by passing --skip, or ")
                    + "start a worker in a clone of the repository: "
                    + address.workerCommand(label));
          }
        });
  }

  @Override
  public ApprovedCommandStore.Item approval() {
    return gitJobTransport.approval();
  }

  @Override
  public void cancelAllExcept(Set<String> jobs) {
    for (String job : pendingJobRefs.jobs()) {
      if (!jobs.contains(job)) {
        new TemporalJobWatcher(job, connection.client, gitJobTransport).cancel();
        pendingJobRefs.scheduleDeletion(job);
      }
    }
  }

  @Override
  public String register(JobPayload order) {
    String job = gitJobTransport.commitPayload(order);
    pendingJobRefs.add(job);
    return job;
  }

  @Override
  public JobPayload await(
      String job,
      String label,
      Duration limit,
      InterruptFlag interruption,
      Consumer<JobProgress> listener) {
    interruption.throwIfRequested();
    unsettled.add(job);
    gitJobTransport.send(job, "order", job);
    try {
      start(job, label, limit, interruption);
      return new TemporalJobWatcher(job, connection.client, gitJobTransport)
          .await(interruption, listener, new WaitListener(job, label));
    } catch (WorkflowException | StatusRuntimeException e) {
      throw failure(e);
    }
  }

  /**
   * Starts the job's workflow. A server that shuts down cancels the calls in progress, and the SDK
   * does not retry those. Repeating the call is safe, because the workflow's id is the job's.
   */
  private void start(String job, String label, Duration limit, InterruptFlag interruption) {
    var options =
        WorkflowOptions.newBuilder()
            .setWorkflowId(TemporalJobWatcher.workflowId(job))
            .setWorkflowIdReusePolicy(
                WorkflowIdReusePolicy.WORKFLOW_ID_REUSE_POLICY_REJECT_DUPLICATE)
            .setTaskQueue(ownQueue())
            .build();
    for (int tried = 1; ; tried++) {
      try {
        connection
            .client
            .newUntypedWorkflowStub("TenonJob", options)
            .start(
                address.queue(gitJobTransport, label), job, limit.toMillis(), silence.toMillis());
        return;
      } catch (WorkflowExecutionAlreadyStarted byAnEarlierCall) {
        return;
      } catch (WorkflowException e) {
        if (tried == MOST_STARTS || !TemporalJobWatcher.wasCancelled(e)) {
          throw e;
        }
        InterruptFlag.sleep(300L * tried);
        interruption.throwIfRequested();
      }
    }
  }

  private final class WaitListener implements TemporalJobWatcher.Listener {
    private final String job;
    private final String label;

    WaitListener(String job, String label) {
      this.job = job;
      this.label = label;
    }

    @Override
    public void onUnclaimed() {
      warnIfNoWorkers(label);
    }

    @Override
    public void onServerSilent(Duration time) {
      if (time.compareTo(silence.multipliedBy(3)) > 0) {
        throw serverLostError("no answer in " + Durations.format(silence.multipliedBy(3)));
      }
      if (time.compareTo(silence.dividedBy(2)) > 0 && !serverMissed.getAndSet(true)) {
        notes.accept("Waiting: the Temporal server at " + address.server() + " does not answer.");
      }
    }

    @Override
    public void onEnded() {
      unsettled.remove(job);
      serverMissed.set(false);
    }
  }

  @Override
  public boolean isOutcomeUnknown(String job) {
    return unsettled.contains(job);
  }

  @Override
  public void cleanUp(String job) {
    if (!isOutcomeUnknown(job)) {
      pendingJobRefs.scheduleDeletion(job);
    }
  }

  private StopException failure(Throwable thrown) {
    if (thrown.getCause() instanceof TerminatedFailure
        || thrown.getCause() instanceof CanceledFailure) {
      return new StopException(
          ErrorCode.WORKER_FAILED,
          "Someone terminated a job's workflow on the Temporal server at " + address.server(),
          "run the same command again to restart the job");
    }
    return thrown instanceof WorkflowFailedException
        ? new StopException(
            ErrorCode.WORKER_FAILED,
            "No worker could finish a job in "
                + TemporalProtocol.MOST_TRIES
                + " attempts: "
                + TemporalConnection.rootCause(thrown),
            "check the output of the workers; then run the same command again")
        : serverLostError(TemporalConnection.rootCause(thrown));
  }

  private StopException serverLostError(String cause) {
    return new StopException(
        ErrorCode.CLUSTER_LOST,
        "The Temporal server at " + address.server() + " has failed: " + cause,
        "run the same command again when the server is back");
  }

  /**
   * Is called when a job has waited a long time for a worker. That is normal if the workers are
   * busy, so the user is told only if no worker answers a roll call.
   */
  private void warnIfNoWorkers(String label) {
    long now = System.nanoTime();
    long called =
        lastRollCall.merge(
            label, now, (last, next) -> next - last > BETWEEN_ROLL_CALLS.toNanos() ? next : last);
    if (called == now) {
      var unused =
          rollCall(label)
              .thenAccept(
                  answered -> {
                    if (answered) {
                      labelsWithoutWorker.remove(label);
                    } else if (labelsWithoutWorker.add(label)) {
                      notes.accept(
                          "Waiting: "
                              + noWorkerMessage(label)
                              + ". Start one with: "
                              + address.workerCommand(label));
                    }
                  });
    }
  }

  private CompletableFuture<Boolean> rollCall(String label) {
    return BackgroundThreads.start(
        () -> {
          var options =
              WorkflowOptions.newBuilder()
                  .setTaskQueue(ownQueue())
                  .setWorkflowExecutionTimeout(Duration.ofMinutes(2))
                  .build();
          try {
            return !connection
                .client
                .newWorkflowStub(TemporalProtocol.TenonRollCall.class, options)
                .run(address.queue(gitJobTransport, label))
                .isEmpty();
          } catch (WorkflowException | StatusRuntimeException e) {
            throw failure(e);
          }
        });
  }

  private String noWorkerMessage(String label) {
    return "no worker"
        + (label.isEmpty() ? "" : " with the label " + label)
        + " serves "
        + gitJobTransport
        + " on the queue "
        + address.queue(gitJobTransport, label)
        + " in the namespace "
        + address.namespace()
        + " at "
        + address.server();
  }

  private String ownQueue() {
    return address.queue(gitJobTransport, "") + "/runs";
  }

  /** Waits until the refs of the finished jobs have been deleted from the remote. */
  public void deleteFinishedJobRefs() {
    if (!pendingJobRefs.close()) {
      notes.accept(
          "Some refs under refs/tenon/jobs/ could not be deleted in "
              + gitJobTransport
              + ". The next run on workers tries again.");
    }
  }

  @Override
  public void close() {
    factory.shutdownNow();
    connection.close();
  }
}
