package dev.tenon.system;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and formats amounts of disk space, such as 500MB, 10GB or 0. */
public final class ByteSizes {
  private static final List<String> UNITS = List.of("KB", "MB", "GB", "TB");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) ?([KMGT])B?");

  private ByteSizes() {}

  public static Optional<Long> parse(String text) {
    Matcher size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      return text.strip().equals("0") ? Optional.of(0L) : Optional.empty();
    }
    double unit = Math.pow(1000, UNITS.indexOf(size.group(2) + "B") + 1);
    return Optional.of(Math.round(Double.parseDouble(size.group(1)) * unit));
  }

  public static String format(long bytes) {
    double amount = bytes / 1000.0;
    int unit = 0;
    for (; amount >= 1000 && unit < UNITS.size() - 1; unit++) {
      amount /= 1000;
    }
    return String.format(Locale.ROOT, amount < 10 ? "%.1f %s" : "%.0f %s", amount, UNITS.get(unit));
  }
}
