package dev.tenon.system.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;

/**
 * A job's standard input. Writes are queued in the background, so a job that does not read its
 * input cannot block the caller.
 */
final class ProcessInput implements ProcessDialogue.Channel {
  private final OutputStream stream;
  private CompletableFuture<?> writing = CompletableFuture.completedFuture(null);
  private volatile boolean terminationRequested;

  ProcessInput(Process child) {
    this.stream = child.getOutputStream();
  }

  @Override
  public void send(String text) {
    enqueue(
        () -> {
          stream.write(text.getBytes(UTF_8));
          stream.flush();
          return true;
        });
  }

  @Override
  public void endInput() {
    enqueue(
        () -> {
          stream.close();
          return true;
        });
  }

  @Override
  public void terminate() {
    terminationRequested = true;
  }

  boolean isTerminationRequested() {
    return terminationRequested;
  }

  // A failed write is ignored. It means that the job has ended, and the exit code tells why.
  private synchronized void enqueue(FileOperations.Action<Boolean> step) {
    writing =
        writing
            .handle((done, failed) -> true)
            .thenCompose(unused -> BackgroundThreads.start(() -> FileOperations.unchecked(step)));
  }
}
