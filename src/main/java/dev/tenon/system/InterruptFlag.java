package dev.tenon.system;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A flag that is set when the user presses Ctrl-C. Running work checks the flag between steps, so
 * that it can stop cleanly.
 */
public final class InterruptFlag {
  private final AtomicInteger guards = new AtomicInteger();
  private final @Nullable InterruptFlag parent;
  private final boolean refusesLongWork;
  private volatile boolean isRequested;

  public InterruptFlag() {
    this(null, false);
  }

  private InterruptFlag(@Nullable InterruptFlag parent, boolean refusesLongWork) {
    this.parent = parent;
    this.refusesLongWork = refusesLongWork;
  }

  /**
   * Returns a child flag. The child is set whenever this flag is, and it can also be set alone to
   * stop one part of the work.
   */
  public InterruptFlag newChild() {
    return new InterruptFlag(this, refusesLongWork);
  }

  /** Returns a child flag whose {@link #beforeLongWork} throws. */
  public InterruptFlag refusingLongWork() {
    return new InterruptFlag(this, true);
  }

  /** Returns a child flag for a command that has a short time limit, and so may run anywhere. */
  public InterruptFlag allowingLongWork() {
    return new InterruptFlag(this, false);
  }

  /**
   * Announces work that may take minutes, such as a check. If the work is refused here, the flow is
   * resumed in a background process, so call this before anything that must not be done twice.
   */
  public void beforeLongWork() {
    if (refusesLongWork) {
      throw new LongWorkRefusedException();
    }
  }

  /**
   * Asks running work to stop. Returns true if work inside {@link #guard} is running, in which case
   * the caller should wait for its clean-up.
   */
  public boolean request() {
    isRequested = true;
    return guards.get() > 0;
  }

  public boolean isRequested() {
    return isRequested || (parent != null && parent.isRequested());
  }

  public void throwIfRequested() {
    if (isRequested()) {
      throw stopException();
    }
  }

  public static StopException stopException() {
    return new StopException(
        ErrorCode.INTERRUPTED,
        "Interrupted. Work in progress is kept.",
        "run the same command again to continue");
  }

  /** Runs work that needs time to clean up when it is interrupted. */
  public <T> T guard(Supplier<T> work) {
    guards.incrementAndGet();
    try {
      return work.get();
    } finally {
      guards.decrementAndGet();
    }
  }

  /** Sleeps, and throws as soon as the user presses Ctrl-C. */
  public void sleepUnlessRequested(Duration time) {
    for (long left = time.toMillis(); left > 0; left -= 100) {
      throwIfRequested();
      sleep(Math.min(left, 100));
    }
  }

  public static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw stopException();
    }
  }
}
