package dev.tenon.format;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts ids on, keeping their prefix and their leading zeros. */
public final class IdNumbering {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Puts {@code task-2} before {@code task-10}. */
  public static final Comparator<String> ORDER =
      Comparator.comparing(
          id ->
              DIGITS
                  .matcher(id.toLowerCase(Locale.ROOT))
                  .replaceAll(
                      number ->
                          "0".repeat(Math.max(0, 15 - number.group().length())) + number.group()));

  private IdNumbering() {}

  /** The prefix, and one more than the highest number that follows it in any of the ids. */
  public static String next(String prefix, int digits, Collection<String> used) {
    Pattern numbered =
        Pattern.compile(Pattern.quote(prefix) + "(\\d{1,15})(?:\\D.*)?", Pattern.CASE_INSENSITIVE);
    long highest =
        used.stream()
            .map(numbered::matcher)
            .filter(Matcher::matches)
            .mapToLong(id -> Long.parseLong(id.group(1)))
            .max()
            .orElse(0);
    String number = String.valueOf(highest + 1);
    return prefix + "0".repeat(Math.max(0, digits - number.length())) + number;
  }

  /** The next id in the style of this one: after {@code T007}, perhaps {@code T012}. */
  public static String after(String id, Collection<String> used) {
    Matcher parts = Pattern.compile("(\\D*)(\\d*).*", Pattern.DOTALL).matcher(id);
    return parts.matches()
        ? next(parts.group(1), parts.group(2).startsWith("0") ? parts.group(2).length() : 1, used)
        : id;
  }

  /** The name itself if it is free, else the first of {@code name-2}, {@code name-3} that is. */
  public static String free(String name, Predicate<String> taken) {
    String free = name;
    for (int n = 2; taken.test(free); n++) {
      free = name + "-" + n;
    }
    return free;
  }

  /** The bullet of the list item after one that has this bullet. */
  public static String nextBullet(String bullet) {
    return DIGITS
        .matcher(bullet)
        .replaceFirst(number -> String.valueOf(Long.parseLong(number.group()) + 1));
  }
}
