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

/** Background work that never keeps the process alive. */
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

  /** Starts work that reports its own outcome. */
  public static void detach(Runnable work) {
    POOL.execute(work);
  }

  /** The result, or the exception that the work threw. */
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

  /** Like {@link #join(CompletableFuture)}, but gives the work up on Ctrl-C. */
  public static <T> T join(CompletableFuture<T> work, Interruption interruption) {
    while (!work.isDone()) {
      if (interruption.requested()) {
        work.cancel(true);
        throw Interruption.stop();
      }
      try {
        var unused = work.get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException | ExecutionException e) {
        // It is still under way, or its failure is thrown below.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Interruption.stop();
      }
    }
    return join(work);
  }

  /**
   * Also gives the work up after {@code limit}, with a {@link TimeoutException} as the cause of a
   * {@link CompletionException}. An HTTP request needs this: its own timeout ends with the headers.
   */
  public static <T> T join(CompletableFuture<T> work, Interruption interruption, Duration limit) {
    try {
      return join(within(work, limit), interruption);
    } finally {
      work.cancel(true);
    }
  }

  /**
   * Like {@link CompletableFuture#orTimeout} on a copy, with time as a {@link Stopwatch} counts it.
   */
  public static <T> CompletableFuture<T> within(CompletableFuture<T> work, Duration limit) {
    CompletableFuture<T> limited = work.copy();
    var done = new CountDownLatch(1);
    var unused = limited.whenComplete((result, failure) -> done.countDown());
    detach(
        () -> {
          try {
            if (!Stopwatch.await(limit, done::await)) {
              limited.completeExceptionally(new TimeoutException());
            }
          } catch (InterruptedException e) {
            limited.completeExceptionally(e);
          }
        });
    return limited;
  }

  /** Sends a child its input and closes it. A child may end without reading it. */
  public static void feed(Process child, byte[] input) {
    Runnable send =
        () -> {
          try (OutputStream pipe = child.getOutputStream()) {
            pipe.write(input);
          } catch (IOException notRead) {
            // The child's exit code tells what became of it.
          }
        };
    if (input.length == 0) {
      send.run();
    } else {
      detach(send);
    }
  }
}
