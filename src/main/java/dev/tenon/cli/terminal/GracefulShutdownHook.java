package dev.tenon.cli.terminal;

import dev.tenon.system.InterruptFlag;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** On Ctrl-C or SIGTERM, gives running work time to stop its agents and save its state. */
public final class GracefulShutdownHook extends Thread {
  private static final int PATIENCE_SECONDS = 60;

  private final InterruptFlag interruption;
  private final CountDownLatch finished = new CountDownLatch(1);

  public GracefulShutdownHook(InterruptFlag interruption) {
    this.interruption = interruption;
  }

  /**
   * Ends the process. After an interruption it halts the JVM, because {@code System.exit} would
   * block while this hook is running.
   */
  public void finish(int code) {
    if (interruption.isRequested()) {
      Runtime.getRuntime().halt(code);
    }
    finished.countDown();
    System.exit(code);
  }

  @Override
  public void run() {
    try {
      if (finished.getCount() > 0 && interruption.request()) {
        var unused = finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
