package dev.tenon.agent;

import dev.tenon.system.Durations;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds, in a service's message, the time at which a limit ends. */
final class RateLimitResetTimeParser {
  private static final Pattern EPOCH =
      Pattern.compile("(?i)(?:\\||resets?_?at\\W{1,4})(\\d{10})\\b");
  private static final Pattern ISO =
      Pattern.compile(
          "(?i)(?:reset|again|until)[^\\d]{0,12}(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?:Z|[+-]\\d\\d:\\d\\d))");
  private static final Pattern AFTER =
      Pattern.compile(
          "(?i)(?:again in|retry[ -]?(?:in|after|delay)|resets? (?:in|after)|resets_in_seconds)\\W{1,4}((?:\\d+(?:\\.\\d+)? ?(?:days?|hours?|minutes?|seconds?|ms|[dhms](?![a-z]))? ?)+)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?:resets?|again)(?: at| on)? (?:([a-z]{3})[a-z]* (\\d{1,2})(?:st|nd|rd|th)?,? (?:\\d{4},? )?(?:at )?)?(\\d{1,2})(?=:\\d\\d| ?[ap]m)(?::(\\d\\d))? ?([ap]m)?(?: \\(([\\w/+-]+)\\))?");

  private RateLimitResetTimeParser() {}

  static Optional<Instant> parse(String message, ZonedDateTime now) {
    try {
      return first(EPOCH, message)
          .map(found -> Instant.ofEpochSecond(Long.parseLong(found.group(1))))
          .or(
              () ->
                  first(ISO, message)
                      .map(found -> OffsetDateTime.parse(found.group(1)).toInstant()))
          .or(
              () ->
                  first(AFTER, message)
                      .map(found -> found.group(1).strip())
                      .flatMap(time -> Durations.parse(time.matches("[\\d.]+") ? time + "s" : time))
                      .map(now.toInstant()::plus))
          .or(() -> first(CLOCK, message).map(found -> parseClockTime(found, now)));
    } catch (DateTimeException notATime) {
      return Optional.empty();
    }
  }

  private static Instant parseClockTime(MatchResult found, ZonedDateTime now) {
    ZonedDateTime there =
        found.group(6) == null ? now : now.withZoneSameInstant(ZoneId.of(found.group(6)));
    int hour = Integer.parseInt(found.group(3));
    hour =
        found.group(5) == null
            ? hour
            : hour % 12 + (found.group(5).equalsIgnoreCase("pm") ? 12 : 0);
    ZonedDateTime time =
        there.with(
            LocalTime.of(hour, found.group(4) == null ? 0 : Integer.parseInt(found.group(4))));
    Optional<Month> month =
        Arrays.stream(Month.values())
            .filter(each -> each.name().substring(0, 3).equalsIgnoreCase(found.group(1)))
            .findFirst();
    if (month.isPresent()) {
      time =
          time.withDayOfMonth(1).with(month.get()).withDayOfMonth(Integer.parseInt(found.group(2)));
    }
    // A time in the last ten minutes still means today, as the service's
    // clock may differ a little.
    boolean passed = time.isBefore(there.minusMinutes(10));
    return (!passed ? time : month.isPresent() ? time.plusYears(1) : time.plusDays(1)).toInstant();
  }

  private static Optional<MatchResult> first(Pattern pattern, String text) {
    return pattern.matcher(text).results().findFirst();
  }
}
