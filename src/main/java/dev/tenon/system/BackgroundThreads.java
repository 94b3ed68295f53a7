package dev.tenon.system;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Runs work on daemon threads, which never keep the process alive. */
public final class BackgroundThreads {
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          work -> {
            var thread = new Thread(work, "tenon");
            thread.setDaemon(true);
            return thread;
          });

  private BackgroundThreads() {}

  public static <T> CompletableFuture<T> start(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, POOL);
  }

  /** Starts work that nobody waits for. The work must report its own result or failure. */
  public static void detach(Runnable work) {
    POOL.execute(work);
  }

  /** Waits for the work and returns its result, or rethrows the exception that it threw. */
  public static <T> T join(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Like {@link #join(CompletableFuture)}, but cancels the work when the user presses Ctrl-C. */
  public static <T> T join(CompletableFuture<T> work, InterruptFlag interruption) {
    while (!work.isDone()) {
      if (interruption.isRequested()) {
        work.cancel(true);
        throw InterruptFlag.stopException();
      }
      try {
        var unused = work.get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException | ExecutionException e) {
        // Either the work is still running, or it has failed and join() below throws the failure.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw InterruptFlag.stopException();
      }
    }
    return join(work);
  }

  /**
   * Waits for the work, and cancels it on Ctrl-C or after {@code limit}. A timeout is thrown as a
   * {@link CompletionException} whose cause is a {@link TimeoutException}. HTTP requests need this
   * method, because their own timeout covers only the wait for the response headers.
   */
  public static <T> T join(CompletableFuture<T> work, InterruptFlag interruption, Duration limit) {
    try {
      return join(withTimeout(work, limit), interruption);
    } finally {
      work.cancel(true);
    }
  }

  /**
   * Returns a copy of the future that fails after the limit. Unlike {@link
   * CompletableFuture#orTimeout}, it measures time with a {@link SuspendAwareStopwatch}.
   */
  public static <T> CompletableFuture<T> withTimeout(CompletableFuture<T> work, Duration limit) {
    CompletableFuture<T> limited = work.copy();
    var done = new CountDownLatch(1);
    var unused = limited.whenComplete((result, failure) -> done.countDown());
    detach(
        () -> {
          try {
            if (!SuspendAwareStopwatch.await(limit, done::await)) {
              limited.completeExceptionally(new TimeoutException());
            }
          } catch (InterruptedException e) {
            limited.completeExceptionally(e);
          }
        });
    return limited;
  }

  /** Writes to a child's standard input and closes it. The child may exit without reading it. */
  public static void writeInputAndClose(Process child, byte[] input) {
    Runnable send =
        () -> {
          try (OutputStream pipe = child.getOutputStream()) {
            pipe.write(input);
          } catch (IOException notRead) {
            // The child has closed its input or exited. The caller learns why from the exit code.
          }
        };
    if (input.length == 0) {
      send.run();
    } else {
      detach(send);
    }
  }
}
