package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Strings;
import dev.tenon.system.SuspendAwareStopwatch;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Pauses the calls to an agent while its service is at a limit or down, and allows fewer parallel
 * calls afterwards.
 */
final class AgentThrottle {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(5);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final int SUCCESSES_FOR_A_JOB = 4;

  private Instant closedUntil = Instant.EPOCH;
  private @Nullable SuspendAwareStopwatch sinceFirstFailure;
  private Duration pause = FIRST_PAUSE;
  private int cap = Integer.MAX_VALUE;
  private int active;
  private int successes;

  /** Returns how many calls may run in parallel now. */
  synchronized int allowedCalls() {
    return isPaused() ? 0 : cap;
  }

  synchronized boolean isPaused() {
    return Instant.now().isBefore(closedUntil);
  }

  synchronized boolean tryEnter() {
    if (active >= allowedCalls()) {
      return false;
    }
    active++;
    return true;
  }

  synchronized void leave() {
    active--;
  }

  synchronized void recordSuccess() {
    sinceFirstFailure = null;
    pause = FIRST_PAUSE;
    if (cap < Integer.MAX_VALUE && ++successes % SUCCESSES_FOR_A_JOB == 0) {
      cap++;
    }
  }

  /**
   * Pauses calls until the service's reset time, or else for a pause that doubles with each
   * failure. Further failures during a pause do not double it again.
   */
  synchronized void recordFailure(@Nullable Instant reset) {
    Instant now = Instant.now();
    // The reset time is trusted only at the first failure, so a service that keeps saying "try
    // again in a second" still gets the growing pause.
    boolean stated = reset != null && reset.isAfter(now) && sinceFirstFailure == null;
    if (!isPaused()) {
      cap = Math.max(1, Math.min(cap, active) / 2);
      sinceFirstFailure = requireNonNullElse(sinceFirstFailure, new SuspendAwareStopwatch());
      closedUntil = stated ? now : now.plus(pause);
      pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
    }
    if (reset != null && reset.isAfter(closedUntil)) {
      closedUntil = reset;
    }
  }

  /** Blocks all further calls. */
  synchronized void blockPermanently() {

    closedUntil = Instant.MAX;
  }

  /** Whether calls will be allowed again within {@code patience} of the first failure. */
  synchronized boolean opensWithin(Duration patience) {
    Duration left =
        sinceFirstFailure == null ? patience : patience.minus(sinceFirstFailure.elapsed());
    return !isPaused() || !closedUntil.isAfter(Instant.now().plus(left));
  }

  /** Says what a call that cannot enter is waiting for. */
  synchronized String describeWait(boolean afterLimit) {
    if (!isPaused()) {
      return "waiting for other jobs, because fewer jobs run at once after a limit or an outage";
    }
    return "waiting for "
        + (afterLimit ? "a usage limit" : "the service")
        + (closedUntil.equals(Instant.MAX) ? "" : " until " + formatTime(closedUntil));
  }

  synchronized String describePause() {
    return "until "
        + formatTime(closedUntil)
        + ", then continuing with "
        + Strings.count(cap, "job")
        + " at most";
  }

  static String formatTime(Instant time) {
    boolean soon = Duration.between(Instant.now(), time).toHours() < 12;
    return DateTimeFormatter.ofPattern(soon ? "HH:mm:ss z" : "yyyy-MM-dd HH:mm z", Locale.ROOT)
        .format(time.atZone(ZoneId.systemDefault()));
  }
}
