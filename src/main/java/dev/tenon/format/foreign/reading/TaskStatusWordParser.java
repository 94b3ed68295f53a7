package dev.tenon.format.foreign.reading;

import dev.tenon.model.TaskStatus;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Translates other tools' status words to a {@link TaskStatus}. */
public final class TaskStatusWordParser {
  private static final Map<TaskStatus, Pattern> WORDS =
      new EnumMap<>(
          Map.of(
              TaskStatus.DONE, words("done|completed?|implemented"),
              TaskStatus.DOING, words("in progress|doing|(?:in )?review"),
              TaskStatus.FAILED, words("failed"),
              TaskStatus.BLOCKED, words("blocked|deferred|on hold"),
              TaskStatus.SKIPPED, words("skipped"),
              TaskStatus.CANCELLED,
                  words(
                      "cancell?ed|deprecated|won ?t ?(?:fix|do)|rejected|dropped|abandoned|obsolete|duplicate")));

  private TaskStatusWordParser() {}

  /** Returns the status that a text names. An unknown word counts as not done. */
  public static TaskStatus of(String written) {
    String text = written.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]+", " ").strip();
    return WORDS.entrySet().stream()
        .filter(words -> words.getValue().matcher(text).lookingAt())
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(written.strip().startsWith("✅") ? TaskStatus.DONE : TaskStatus.TODO);
  }

  private static Pattern words(String choices) {
    return Pattern.compile("(?:" + choices + ")\\b");
  }
}
