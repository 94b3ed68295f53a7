package dev.tenon.format.foreign;

import dev.tenon.format.foreign.reading.MarkdownPlanReader;
import dev.tenon.format.foreign.reading.MarkdownSlice;
import dev.tenon.format.foreign.reading.ParsedPlan;
import dev.tenon.format.foreign.reading.ParsedTask;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Json;
import dev.tenon.text.markdown.LenientMarkdownScanner;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Reads the JSON block of {@code waves} that a Kiro plan may end with. A wave is a group of tasks
 * that starts when the previous wave is done.
 */
final class KiroTaskWaveReader {
  private KiroTaskWaveReader() {}

  /** Orders the tasks by their waves. Returns false if the plan has no readable waves. */
  static boolean orderTasks(MarkdownPlanReader reader) {
    for (LenientMarkdownScanner.Fence fence : reader.foreignMarkdown.scanner().fences) {
      String text =
          new MarkdownSlice(reader.foreignMarkdown, fence.open() + 1, fence.close()).text();
      if (text.matches("(?s)\\s*\\{\\s*\"waves\".*")) {
        List<List<ParsedTask>> waves =
            Json.parse(text).map(json -> waves(json, reader.parsedPlan.tasks)).orElse(List.of());
        if (waves.stream().anyMatch(wave -> !wave.isEmpty())) {
          ParsedPlan.orderInSteps(waves);
          orderTasksOutsideWaves(reader.parsedPlan.tasks, waves);
          return true;
        }
        reader.parsedPlan.warn(
            reader.foreignMarkdown.name(),
            fence.open(),
            ErrorCode.UNREAD_ORDER,
            "these waves cannot be read, so the tasks run in file order",
            "write them as valid JSON, each with a list of `tasks`");
      }
    }
    return false;
  }

  private static List<List<ParsedTask>> waves(Json json, List<ParsedTask> tasks) {
    var left = new LinkedHashSet<>(tasks);
    var waves = new ArrayList<List<ParsedTask>>();
    for (Json wave : json.objects("waves")) {
      List<String> ids =
          wave.raw("tasks") instanceof List<?> named
              ? named.stream().map(String::valueOf).toList()
              : List.of();
      List<ParsedTask> members =
          left.stream()
              .filter(task -> ids.stream().anyMatch(id -> (task.id + ".").startsWith(id + ".")))
              .toList();
      members.forEach(left::remove);
      waves.add(members);
    }
    return waves;
  }

  /**
   * Orders the tasks that are in no wave, such as checkpoints. Each waits for all required tasks
   * above it.
   */
  private static void orderTasksOutsideWaves(List<ParsedTask> tasks, List<List<ParsedTask>> waves) {
    Set<ParsedTask> placed = waves.stream().flatMap(List::stream).collect(Collectors.toSet());
    var before = new ArrayList<ParsedTask>();
    for (ParsedTask task : tasks) {
      if (!placed.contains(task)) {
        task.predecessors = List.copyOf(before);
      }
      if (!task.optional) {
        if (!placed.contains(task)) {
          before.clear();
        }
        before.add(task);
      }
    }
  }
}
