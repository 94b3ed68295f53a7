package dev.tenon.browser;

import dev.tenon.system.InterruptFlag;
import dev.tenon.system.SuspendAwareStopwatch;
import java.time.Duration;

/** Paces a polling loop, and ends it on a timeout or on Ctrl-C. */
final class PollingTimer {
  private final SuspendAwareStopwatch watch = new SuspendAwareStopwatch();
  private final Duration time;
  private final InterruptFlag interruption;
  private int polls;

  PollingTimer(Duration time, InterruptFlag interruption) {
    this.time = time;
    this.interruption = interruption;
  }

  /** Whether to poll again. The loop runs at least twice, however slow the machine is. */
  boolean shouldPollAgain() {
    if (polls++ > 0) {
      InterruptFlag.sleep(50);
    }
    interruption.throwIfRequested();
    return polls <= 2 || !watch.hasPassed(time);
  }
}
