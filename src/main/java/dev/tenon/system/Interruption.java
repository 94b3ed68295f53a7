package dev.tenon.system;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ctrl-C, as a flag that work looks at between steps, so that it can stop in good order. */
public final class Interruption {
  private final AtomicInteger guards = new AtomicInteger();
  private final @Nullable Interruption whole;
  private volatile boolean requested;

  public Interruption() {
    this(null);
  }

  private Interruption(@Nullable Interruption whole) {
    this.whole = whole;
  }

  /** For a part of the work, which stops with the whole and can also be stopped by itself. */
  public Interruption part() {
    return new Interruption(this);
  }

  /** Asks work to stop, and tells whether any is under way that is worth waiting for. */
  public boolean request() {
    requested = true;
    return guards.get() > 0;
  }

  public boolean requested() {
    return requested || (whole != null && whole.requested());
  }

  public void check() {
    if (requested()) {
      throw stop();
    }
  }

  public static StopException stop() {
    return new StopException(
        ErrorCode.INTERRUPTED,
        "Interrupted. Work in progress is kept.",
        "give the same command to carry on");
  }

  /** Runs work that has clearing up to do when it is interrupted. */
  public <T> T guard(Supplier<T> work) {
    guards.incrementAndGet();
    try {
      return work.get();
    } finally {
      guards.decrementAndGet();
    }
  }

  public static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw stop();
    }
  }
}
