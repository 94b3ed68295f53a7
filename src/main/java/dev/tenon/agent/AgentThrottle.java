package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Stopwatch;
import dev.tenon.system.Strings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Holds calls back while a service is limited or down, and lets fewer through afterwards. */
final class AgentThrottle {
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(5);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final int SUCCESSES_FOR_A_JOB = 4;

  private Instant closedUntil = Instant.EPOCH;
  private @Nullable Stopwatch trouble;
  private Duration pause = FIRST_PAUSE;
  private int cap = Integer.MAX_VALUE;
  private int active;
  private int successes;

  /** How many calls may be under way now. */
  synchronized int room() {
    return isClosed() ? 0 : cap;
  }

  synchronized boolean isClosed() {
    return Instant.now().isBefore(closedUntil);
  }

  synchronized boolean tryEnter() {
    if (active >= room()) {
      return false;
    }
    active++;
    return true;
  }

  synchronized void leave() {
    active--;
  }

  synchronized void succeeded() {
    trouble = null;
    pause = FIRST_PAUSE;
    if (cap < Integer.MAX_VALUE && ++successes % SUCCESSES_FOR_A_JOB == 0) {
      cap++;
    }
  }

  /**
   * Closes until the stated time, or else for a pause that doubles. Faults that come together count
   * once.
   */
  synchronized void failed(@Nullable Instant reset) {
    Instant now = Instant.now();
    // A service that keeps saying "in a second" gets the growing pause all the same.
    boolean stated = reset != null && reset.isAfter(now) && trouble == null;
    if (!isClosed()) {
      cap = Math.max(1, Math.min(cap, active) / 2);
      trouble = requireNonNullElse(trouble, new Stopwatch());
      closedUntil = stated ? now : now.plus(pause);
      pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
    }
    if (reset != null && reset.isAfter(closedUntil)) {
      closedUntil = reset;
    }
  }

  /** Closes for good. */
  synchronized void shut() {

    closedUntil = Instant.MAX;
  }

  /** Whether it opens again within {@code patience} of when the trouble began. */
  synchronized boolean opensWithin(Duration patience) {
    Duration left = trouble == null ? patience : patience.minus(trouble.elapsed());
    return !isClosed() || !closedUntil.isAfter(Instant.now().plus(left));
  }

  synchronized String outlook() {
    return "until "
        + when(closedUntil)
        + ", then going on with "
        + Strings.count(cap, "job")
        + " at most";
  }

  static String when(Instant time) {
    boolean soon = Duration.between(Instant.now(), time).toHours() < 12;
    return DateTimeFormatter.ofPattern(soon ? "HH:mm:ss z" : "yyyy-MM-dd HH:mm z", Locale.ROOT)
        .format(time.atZone(ZoneId.systemDefault()));
  }
}
