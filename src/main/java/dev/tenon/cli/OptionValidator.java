package dev.tenon.cli;

import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rejects option values and combinations that parse correctly but make no sense. */
final class OptionValidator {
  private OptionValidator() {}

  /** Throws if more than one of the options is given. {@code clash} is the error message. */
  static void requireAtMostOne(String clash, boolean... given) {
    if (IntStream.range(0, given.length).filter(at -> given[at]).count() > 1) {
      throw new InputException(ErrorCode.USAGE, clash, "pass only one of them");
    }
  }

  static int requirePositive(String option, int value) {
    if (value < 1) {
      throw new InputException(
          ErrorCode.USAGE, option + " is " + value, "give a number of 1 or more");
    }
    return value;
  }

  static @Nullable Integer positiveIfGiven(String option, @Nullable Integer value) {
    return value == null ? null : requirePositive(option, value);
  }

  static @Nullable Long timeoutMillis(@Nullable String timeout) {
    return timeout == null ? null : millis("--timeout", timeout);
  }

  static long millis(String option, String time) {
    return millis(option + " " + time, Durations.parse(time), "90s, 20m or 2h");
  }

  static @Nullable Long waitMillis(@Nullable String wait) {
    return wait == null
        ? null
        : millis("--wait " + wait, Durations.parseOrZero(wait), "20m or 6h, or 0");
  }

  private static long millis(String typed, Optional<Duration> time, String forms) {
    return time.orElseThrow(
            () ->
                new InputException(
                    ErrorCode.USAGE, typed + " is not a length of time", "write it as " + forms))
        .toMillis();
  }
}
