package dev.tenon.browser;

import dev.tenon.system.Strings;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Replaces placeholders such as <code>@{today+3|d MMMM}</code> in a browser step with dates. The
 * syntax differs from that of the common template languages, whose placeholders a scenario may have
 * to type or look for.
 */
final class RelativeDatePlaceholders {
  private static final Pattern PLACEHOLDER = Pattern.compile("(?i)(@?)@\\{today\\b([^{}]*+)(}?)");
  private static final Pattern OFFSET =
      Pattern.compile(
          "([+-])(?:((?:mon|tues|wednes|thurs|fri|satur|sun)day)|(\\d{1,5}+)([dwmy]?))");
  // Java reads Y as the week's year and D as the day of the year, which nobody means here.
  private static final Pattern FORMAT = Pattern.compile("(?:[dMyE]|'[^']*+'|[^a-zA-Z'\\[\\]#])++");

  private RelativeDatePlaceholders() {}

  /** Throws an {@link IllegalArgumentException} with the remedy if a placeholder is invalid. */
  static String resolve(String text, LocalDate today) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1).isEmpty() ? format(found, today) : found.group().substring(1)));
  }

  private static String format(MatchResult placeholder, LocalDate today) {
    String[] parts = placeholder.group(2).split("\\|", 3);
    String offsets = parts[0].replace(" ", "").toLowerCase(Locale.ROOT);
    if (placeholder.group(3).isEmpty() || !OFFSET.matcher(offsets).replaceAll("").isEmpty()) {
      throw invalid(
          placeholder,
          "write it like @{today}, @{today+3}, @{today-2w}, @{today+1m}, @{today+1y} or @{today+monday}");
    }
    LocalDate date = today;
    for (MatchResult offset : OFFSET.matcher(offsets).results().toList()) {
      date = shift(date, offset);
    }
    Locale language = parts.length > 2 ? Locale.forLanguageTag(parts[2].strip()) : Locale.ENGLISH;
    if (Stream.of(Locale.getISOLanguages()).noneMatch(language.getLanguage()::equals)) {
      throw invalid(placeholder, "name its language with a code such as de or pt-BR");
    }
    String pattern = parts.length > 1 ? parts[1].strip() : "yyyy-MM-dd";
    String remedy =
        "build its format from d, dd, M, MM, MMM, MMMM, yy, yyyy, EEE and EEEE, as in dd/MM/yyyy, and put other letters in single quotes";
    if (!FORMAT.matcher(pattern).matches()) {
      throw invalid(placeholder, remedy);
    }
    try {
      return DateTimeFormatter.ofPattern(pattern, language).format(date);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw invalid(placeholder, remedy);
    }
  }

  private static LocalDate shift(LocalDate date, MatchResult offset) {
    if (offset.group(2) != null) {
      DayOfWeek day = DayOfWeek.valueOf(offset.group(2).toUpperCase(Locale.ROOT));
      return date.with(
          offset.group(1).equals("+")
              ? TemporalAdjusters.next(day)
              : TemporalAdjusters.previous(day));
    }
    int amount = Integer.parseInt(offset.group(1) + offset.group(3));
    return switch (offset.group(4)) {
      case "w" -> date.plusWeeks(amount);
      case "m" -> date.plusMonths(amount);
      case "y" -> date.plusYears(amount);
      default -> date.plusDays(amount);
    };
  }

  private static IllegalArgumentException invalid(MatchResult placeholder, String remedy) {
    return new IllegalArgumentException(
        Strings.codeSpan(placeholder.group()) + " is not a date: " + remedy);
  }
}
