package dev.tenon.planning.outline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Joins tasks, so that a plan is short enough to read and no two titles are the same. */
final class OutlineTaskCombiner {
  private static final int MAX_TASKS = 60;

  /** A section with more entries than this is too much for one task. */
  private static final int MAX_SECTION = 12;

  private OutlineTaskCombiner() {}

  /**
   * If there are too many tasks, merges each section's entries into one task, or into a few tasks
   * if the section is large.
   */
  static List<OutlineTask> limitTaskCount(List<OutlineTask> tasks) {
    if (tasks.size() <= MAX_TASKS) {
      return tasks;
    }
    int depth = tasks.stream().mapToInt(task -> task.ancestors().size()).max().orElse(0);
    while (sections(tasks, depth).size() > MAX_TASKS) {
      depth--;
    }
    var sections = sections(tasks, depth);
    int size = 1;
    while (count(sections, depth, size) > MAX_TASKS) {
      size++;
    }
    var joined = new ArrayList<OutlineTask>();
    for (var section : sections) {
      var name = name(section, depth);
      if (!name.isEmpty()) {
        joined.add(join(section).withTitle(OutlineTaskTitleExtractor.clip(name)));
        continue;
      }
      for (int i = 0; i < section.size(); i += size) {
        joined.add(join(section.subList(i, Math.min(section.size(), i + size))));
      }
    }
    return joined;
  }

  /** Counts the resulting tasks if sections without a name are split into batches of this size. */
  private static int count(List<List<OutlineTask>> sections, int depth, int size) {
    return sections.stream()
        .mapToInt(section -> name(section, depth).isEmpty() ? (section.size() - 1) / size + 1 : 1)
        .sum();
  }

  /** Returns the section's name if the section can become a single task, or else "". */
  private static String name(List<OutlineTask> section, int depth) {
    var above = ancestorsToDepth(section.get(0), depth);
    return above.isEmpty() || section.size() == 1 || section.size() > MAX_SECTION
        ? ""
        : OutlineTaskTitleExtractor.subject(above.get(above.size() - 1));
  }

  /**
   * Merges duplicate tasks. Different tasks with the same title get their heading as a prefix, or a
   * number as a suffix.
   */
  static List<OutlineTask> distinct(List<OutlineTask> tasks) {
    var counts =
        tasks.stream()
            .collect(Collectors.groupingBy(OutlineTaskCombiner::key, Collectors.counting()));
    var byTitle = new LinkedHashMap<String, OutlineTask>();
    var titleCounts = new HashMap<String, Integer>();
    var titles = new HashMap<List<String>, String>();
    for (var task : tasks) {
      var heading = counts.getOrDefault(key(task), 0L) > 1 ? task.parent() : null;
      var parent = heading == null ? "" : OutlineTaskTitleExtractor.subject(heading);
      var named =
          task.title().startsWith(parent)
              ? task
              : task.withTitle(OutlineTaskTitleExtractor.clip(parent + ": " + task.title()));
      var title =
          titles.computeIfAbsent(
              List.of(key(named), task.node().source().toLowerCase(Locale.ROOT)),
              unused -> numbered(named.title(), titleCounts.merge(key(named), 1, Integer::sum)));
      var unique = named.withTitle(title);
      byTitle.merge(key(unique), unique, OutlineTask::mergedWith);
    }
    return List.copyOf(byTitle.values());
  }

  private static String numbered(String title, int number) {
    return number == 1 ? title : title + " (" + number + ")";
  }

  private static OutlineTask join(List<OutlineTask> tasks) {
    var joined = tasks.stream().reduce(OutlineTask::mergedWith).orElseThrow();
    var all = tasks.stream().map(OutlineTask::title).collect(Collectors.joining("; "));
    boolean fits = OutlineTaskTitleExtractor.clip(all).equals(all);
    return joined.withTitle(fits ? all : joined.title() + " (+" + (tasks.size() - 1) + " more)");
  }

  private static List<List<OutlineTask>> sections(List<OutlineTask> tasks, int depth) {
    var sections = new ArrayList<List<OutlineTask>>();
    int start = 0;
    for (int i = 1; i <= tasks.size(); i++) {
      if (i == tasks.size()
          || !ancestorsToDepth(tasks.get(i), depth)
              .equals(ancestorsToDepth(tasks.get(start), depth))) {
        sections.add(tasks.subList(start, i));
        start = i;
      }
    }
    return sections;
  }

  private static List<OutlineNode> ancestorsToDepth(OutlineTask task, int depth) {
    return task.ancestors().subList(0, Math.min(depth, task.ancestors().size()));
  }

  private static String key(OutlineTask task) {
    return task.title().toLowerCase(Locale.ROOT);
  }
}
