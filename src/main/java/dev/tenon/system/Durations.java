package dev.tenon.system;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats lengths of time, such as 90s, 20m, 2h or 1h30m. */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile(
          "(\\d{1,6}(?:\\.\\d{1,6})?) ?(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?) ?");

  private Durations() {}

  /** Empty unless the text is a length of time above zero. */
  public static Optional<Duration> parse(String text) {
    String written = text.strip().toLowerCase(Locale.ROOT);
    Matcher part = PART.matcher(written);
    double millis = 0;
    for (int at = 0; at < written.length(); at = part.end()) {
      if (!part.region(at, written.length()).lookingAt()) {
        return Optional.empty();
      }
      millis += Double.parseDouble(part.group(1)) * unit(part.group(2));
    }
    return millis < 1 ? Optional.empty() : Optional.of(Duration.ofMillis(Math.round(millis)));
  }

  public static Optional<Duration> parseOrZero(String text) {
    return text.strip().matches("0+ ?[smh]?") ? Optional.of(Duration.ZERO) : parse(text);
  }

  public static String format(Duration time) {
    long seconds = time.toSeconds();
    if (seconds < 60) {
      return seconds < 10 && time.toMillisPart() >= 100
          ? seconds + "." + time.toMillisPart() / 100 + "s"
          : seconds + "s";
    }
    return seconds < 3600
        ? seconds / 60 + "m" + (seconds % 60 == 0 ? "" : seconds % 60 + "s")
        : seconds / 3600 + "h" + (time.toMinutesPart() == 0 ? "" : time.toMinutesPart() + "m");
  }

  private static long unit(String name) {
    return switch (name.charAt(0)) {
      case 's' -> 1000;
      case 'm' -> name.equals("ms") ? 1 : 60_000;
      case 'h' -> 3_600_000;
      default -> 86_400_000;
    };
  }
}
