package dev.tenon.system;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures elapsed time for timeouts. It leaves out the time during which this process did not run,
 * for example while the machine was suspended. The system's clocks include some of that time.
 */
public final class SuspendAwareStopwatch {
  private static final long TICK_NANOS = 200_000_000;
  // A thread reads the clock at every tick, so a longer gap means that the process did not run.
  private static final long LONGEST_GAP_NANOS = 1_000_000_000;

  private static boolean ticking;
  private static long lastReading;
  private static long runningNanos;

  private volatile long start = now();

  /** A method that waits with a time limit, such as {@code Process.waitFor}. */
  public interface TimedWait {
    boolean await(long time, TimeUnit unit) throws InterruptedException;
  }

  public Duration elapsed() {
    long since = start;
    return Duration.ofNanos(now() - since);
  }

  public boolean hasPassed(Duration limit) {
    return elapsed().compareTo(limit) >= 0;
  }

  public void restart() {
    start = now();
  }

  /** Waits, and returns whether the awaited event happened within the limit. */
  public static boolean await(Duration limit, TimedWait wait) throws InterruptedException {
    var watch = new SuspendAwareStopwatch();
    for (Duration left = limit; ; left = limit.minus(watch.elapsed())) {
      if (wait.await(
          left.toSeconds() > 0 ? TICK_NANOS : Math.min(TICK_NANOS, left.toNanos()),
          TimeUnit.NANOSECONDS)) {
        return true;
      }
      if (watch.hasPassed(limit)) {
        return false;
      }
    }
  }

  private static synchronized long now() {
    long reading = System.nanoTime();
    if (ticking) {
      runningNanos += Math.min(reading - lastReading, LONGEST_GAP_NANOS);
    } else {
      ticking = true;
      BackgroundThreads.detach(SuspendAwareStopwatch::tick);
    }
    lastReading = reading;
    return runningNanos;
  }

  private static void tick() {
    while (!Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(TICK_NANOS);
      var unused = now();
    }
  }
}
