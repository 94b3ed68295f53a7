package dev.tenon.format.foreign.reading;

import dev.tenon.plan.Status;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The words that tools have for a status. */
public final class Statuses {
  private static final Map<Status, Pattern> WORDS =
      new EnumMap<>(
          Map.of(
              Status.DONE, words("done|completed?|implemented"),
              Status.DOING, words("in progress|doing|(?:in )?review"),
              Status.FAILED, words("failed"),
              Status.BLOCKED, words("blocked|deferred|on hold"),
              Status.SKIPPED, words("skipped"),
              Status.CANCELLED,
                  words(
                      "cancell?ed|deprecated|won ?t ?(?:fix|do)|rejected|dropped|abandoned|obsolete|duplicate")));

  private Statuses() {}

  /** A word that is not known counts as not done. */
  public static Status of(String written) {
    String text = written.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]+", " ").strip();
    return WORDS.entrySet().stream()
        .filter(words -> words.getValue().matcher(text).lookingAt())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(written.strip().startsWith("✅") ? Status.DONE : Status.TODO);
  }

  private static Pattern words(String choices) {
    return Pattern.compile("(?:" + choices + ")\\b");
  }
}
