package dev.tenon.format.nativeplan;

import static java.util.stream.Collectors.joining;

import dev.tenon.text.TextLines;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a plan's title and goal. The goal is the "Goal" section, or else the first paragraph before
 * the tasks.
 */
final class PlanHeaderReader {
  private record Range(int first, int last) {}

  private @Nullable String title;
  private int titleLevel = Integer.MAX_VALUE;
  private int goalLevel;
  private boolean pastTasks;
  private @Nullable Range goal;
  private @Nullable Range opening;

  void heading(int level, String line) {
    String text = line.strip().replaceFirst("^#+\\s*", "").replaceFirst("\\s#+$", "").strip();
    if (level <= goalLevel) {
      goalLevel = 0;
    }
    if (goal == null && (text.equalsIgnoreCase("goal") || text.equalsIgnoreCase("goals"))) {
      goalLevel = level;
    } else if (!pastTasks && level < titleLevel) {
      title = text;
      titleLevel = level;
      opening = null;
    }
  }

  void prose(int first, int last, boolean paragraph) {
    if (goalLevel > 0) {
      goal = new Range(goal == null ? first : goal.first, last);
    } else if (paragraph && !pastTasks && opening == null) {
      opening = new Range(first, last);
    }
  }

  void task() {
    pastTasks = true;
    goalLevel = 0;
  }

  Optional<String> title() {
    return Optional.ofNullable(title);
  }

  String goal(TextLines lines) {
    Range range = goal != null ? goal : opening;
    return range == null
        ? ""
        : lines.between(range.first, range.last + 1).lines().collect(joining("\n")).strip();
  }
}
