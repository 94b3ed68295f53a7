package dev.tenon.browser;

import dev.tenon.system.Interruption;
import dev.tenon.system.Stopwatch;
import java.time.Duration;

/** Paces a loop that looks for something until its time is up, or Ctrl-C. */
final class PollingTimer {
  private final Stopwatch watch = new Stopwatch();
  private final Duration time;
  private final Interruption interruption;
  private int looks;

  PollingTimer(Duration time, Interruption interruption) {
    this.time = time;
    this.interruption = interruption;
  }

  /** Whether to look again. There are at least two looks, however slow the machine. */
  boolean more() {
    if (looks++ > 0) {
      Interruption.sleep(50);
    }
    interruption.check();
    return looks <= 2 || !watch.hasPassed(time);
  }
}
