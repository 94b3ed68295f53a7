package dev.tenon.run.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.run.remote.WorkerGitClone;
import dev.tenon.run.schedule.PortSlotAllocator;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.TenonException;
import io.temporal.worker.WorkerFactory;
import io.temporal.worker.WorkerOptions;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A worker that polls its Temporal queues for jobs, until Ctrl-C or a fault of the worker ends it.
 */
public final class TemporalWorker implements AutoCloseable {
  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  private final TemporalConnectionSettings address;
  private final int slots;
  private final TemporalConnection connection;
  private final WorkerFactory factory;
  private final PortSlotAllocator taken = new PortSlotAllocator();
  private final InterruptFlag end;
  private final Consumer<String> notes;
  private int busy;
  private int finished;
  private volatile @Nullable TenonException fault;

  public TemporalWorker(
      TemporalConnectionSettings address,
      int slots,
      EnvironmentVariables environment,
      InterruptFlag interruption,
      Consumer<String> notes) {
    this.address = address;
    this.slots = slots;
    this.end = interruption.newChild();
    this.notes = notes;
    this.connection = new TemporalConnection(address, environment, processName());
    this.factory = WorkerFactory.newInstance(connection.client);
  }

  public static String processName() {
    String host =
        FileOperations.read(Path.of("/proc/sys/kernel/hostname"))
            .map(String::strip)
            .orElseGet(TemporalWorker::hostName);
    return host + ":" + ProcessHandle.current().pid();
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException nameless) {
      return "worker";
    }
  }

  /**
   * Registers for the repository's common queue and for one queue per label. Returns their names.
   */
  public List<String> register(
      WorkerGitClone workerRepository, GitJobTransport gitJobTransport, List<String> labels) {
    var activities = new TemporalJobActivities(this, workerRepository, gitJobTransport);
    List<String> queues =
        Stream.concat(Stream.of(""), labels.stream())
            .distinct()
            .map(label -> address.queue(gitJobTransport, label))
            .toList();
    for (String queue : queues) {
      poll(queue, slots, activities);
      poll(TemporalConnectionSettings.rollCallQueue(queue), 4, activities);
    }
    return queues;
  }

  private void poll(String queue, int atOnce, TemporalJobActivities activities) {
    WorkerOptions options =
        WorkerOptions.newBuilder()
            .setMaxConcurrentActivityExecutionSize(atOnce)
            .setMaxConcurrentActivityTaskPollers(1)
            // The worker learns of a cancellation only from the reply to a heartbeat.
            .setMaxHeartbeatThrottleInterval(HEARTBEAT)
            .build();
    factory.newWorker(queue, options).registerActivitiesImplementations(activities);
  }

  /**
   * Takes jobs until the worker is stopped, and returns how many it has finished. Jobs that are
   * still running are stopped, and pass to other workers.
   */
  public int runUntilStopped(Runnable onStarted) {
    factory.start();
    onStarted.run();
    while (!end.isRequested()) {
      InterruptFlag.sleep(100);
    }
    factory.shutdown();
    synchronized (this) {
      while (busy > 0) {
        pause();
      }
    }
    // This leaves time to tell Temporal that the jobs were handed back.
    factory.awaitTermination(2, TimeUnit.SECONDS);
    if (fault != null) {
      throw fault;
    }
    return finished;
  }

  /**
   * Returns an interruption for one job. It fires when the worker stops, and can also fire alone.
   */
  InterruptFlag newJobInterruption() {
    return end.newChild();
  }

  boolean isStopping() {
    return end.isRequested();
  }

  /**
   * Waits for a free slot and takes it. Each queue may accept as many jobs as the worker has slots,
   * because a slot would otherwise sit idle polling an empty queue. A job may therefore have to
   * wait here.
   */
  synchronized int takeSlot(InterruptFlag stop) {
    stop.throwIfRequested();
    while (busy == slots) {
      pause();
      stop.throwIfRequested();
    }
    busy++;
    return taken.take();
  }

  synchronized void release(int slot, boolean done) {
    taken.release(slot);
    busy--;
    finished += done ? 1 : 0;
    notifyAll();
  }

  /** Stops the worker. A worker whose agent cannot work would fail every job that it takes. */
  void stopWithError(TenonException why) {
    fault = requireNonNullElse(fault, why);
    var unused = end.request();
  }

  void note(String text) {
    notes.accept(text);
  }

  @SuppressWarnings("WaitNotInLoop") // Both callers call this in a loop.
  private synchronized void pause() {
    try {
      wait(100);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw InterruptFlag.stopException();
    }
  }

  @Override
  public void close() {
    factory.shutdownNow();
    connection.close();
  }
}
