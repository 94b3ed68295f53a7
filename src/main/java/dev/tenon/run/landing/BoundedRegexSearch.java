package dev.tenon.run.landing;

import dev.tenon.system.BackgroundThreads;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Searches lines with a user's regular expression, and gives up if the search takes too many steps.
 */
final class BoundedRegexSearch {
  private static final long STEPS = 100_000_000;
  private static final long STEPS_PER_CHARACTER = 1000;
  // This limit is reached only by a pattern that backtracks without reading any character.
  private static final int MOST_SECONDS = 60;

  private static final class StepLimitExceeded extends RuntimeException {}

  private long left = STEPS;

  private BoundedRegexSearch() {}

  /**
   * Returns the numbers of the wanted lines that have a match, counted from 1. The result is empty
   * if the search was given up.
   */
  static Optional<List<Integer>> findMatchingLines(
      String regex, List<String> lines, IntPredicate wanted) {
    Pattern pattern = Pattern.compile(regex);
    var search = new BoundedRegexSearch();
    try {
      return Optional.of(
          BackgroundThreads.withTimeout(
                  BackgroundThreads.start(
                      () ->
                          IntStream.rangeClosed(1, lines.size())
                              .filter(wanted)
                              .filter(number -> search.finds(pattern, lines.get(number - 1)))
                              .boxed()
                              .toList()),
                  Duration.ofSeconds(MOST_SECONDS))
              .join());
    } catch (CompletionException e) {
      if (e.getCause() instanceof StepLimitExceeded
          || e.getCause() instanceof StackOverflowError
          || e.getCause() instanceof TimeoutException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private boolean finds(Pattern pattern, String line) {
    left += STEPS_PER_CHARACTER * line.length();
    return pattern.matcher(new StepCountingText(line)).find();
  }

  private final class StepCountingText implements CharSequence {
    private final String text;

    StepCountingText(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (--left < 0) {
        throw new StepLimitExceeded();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
