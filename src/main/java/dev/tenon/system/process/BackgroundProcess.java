package dev.tenon.system.process;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Strings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.IntConsumer;

/**
 * A shell job that runs in the background. Closing it, or Tenon's exit, ends the job and all
 * processes that it started.
 */
public final class BackgroundProcess implements AutoCloseable {
  private final ProcessTree tree;
  private final ProcessOutputCollector output;
  private final Path entry;
  private final Process child;
  private final Thread onExit;
  private final IntConsumer onExitCode;
  private final CountDownLatch drained = new CountDownLatch(1);
  private boolean closed;

  BackgroundProcess(
      FileOperations.Action<Process> start,
      ProcessTree tree,
      ProcessOutputCollector output,
      Path entry,
      InterruptFlag interruption,
      IntConsumer onExitCode) {
    this.onExitCode = onExitCode;
    this.tree = tree;
    this.output = output;
    this.entry = entry;
    // This uses a shutdown hook instead of Interruption.guard, because at Ctrl-C Tenon may be
    // waiting for the user's input and not for this job.
    this.onExit =
        new Thread(
            () -> {
              var unused = interruption.request();
              end();
            });
    try {
      this.child = FileOperations.unchecked(start);
    } catch (RuntimeException e) {
      end();
      throw e;
    }
    BackgroundThreads.writeInputAndClose(child, new byte[0]);
    BackgroundThreads.detach(
        () -> {
          output.drain(child.getInputStream(), new StringBuilder(), 0);
          drained.countDown();
        });
    try {
      Runtime.getRuntime().addShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      end();
      throw InterruptFlag.stopException();
    }
  }

  /** Returns the last part of the job's output so far, in whole lines. */
  public String output() {
    return Strings.printable(output.recent());
  }

  /** Returns the job's result, or nothing while the job is still running. */
  public synchronized Optional<ShellJob.Result> result() {
    if (child.isAlive()) {
      tree.recordDescendants();
      return Optional.empty();
    }
    // The wait for the output is limited, because a child of the job may keep the pipe open.
    for (int tick = 0; tick < 50 && drained.getCount() > 0; tick++) {
      InterruptFlag.sleep(20);
    }
    onExitCode.accept(child.exitValue());
    return Optional.of(new ShellJob.Result(child.exitValue(), "", output(), ""));
  }

  @Override
  public void close() {
    end();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The JVM is already exiting. The hook will run, and find the job closed.
    }
  }

  private synchronized void end() {
    if (closed) {
      return;
    }
    closed = true;
    try (output) {
      tree.end();
      FileOperations.delete(entry);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
