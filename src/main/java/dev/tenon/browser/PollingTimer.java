package dev.tenon.browser;

import dev.tenon.system.Interruption;
import dev.tenon.system.Stopwatch;
import java.time.Duration;

/** Paces a polling loop, and ends it on a timeout or on Ctrl-C. */
final class PollingTimer {
  private final Stopwatch watch = new Stopwatch();
  private final Duration time;
  private final Interruption interruption;
  private int polls;

  PollingTimer(Duration time, Interruption interruption) {
    this.time = time;
    this.interruption = interruption;
  }

  /** Whether to poll again. The loop runs at least twice, however slow the machine is. */
  boolean shouldPollAgain() {
    if (polls++ > 0) {
      Interruption.sleep(50);
    }
    interruption.throwIfRequested();
    return polls <= 2 || !watch.hasPassed(time);
  }
}
