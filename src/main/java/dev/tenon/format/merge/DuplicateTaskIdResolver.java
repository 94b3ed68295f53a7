package dev.tenon.format.merge;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.TaskTextPosition;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The text of a native plan after tasks with duplicate ids have been given unique ones, with the
 * list of ids that changed.
 */
public record DuplicateTaskIdResolver(String text, List<TaskIdChange> renumbered) {

  /**
   * Renumbers tasks that share an id. Tasks that also share their title are left alone, because
   * they may be one task written twice.
   *
   * @param chooseNeeded given a task that needs a duplicated id, picks which of the tasks with that
   *     id it means
   */
  public static DuplicateTaskIdResolver resolve(
      String text,
      String file,
      TaskIdHistory taskIdHistory,
      BiFunction<Task, List<Task>, Task> chooseNeeded) {
    var reader = NativePlanReader.of(text, file);
    List<Task> tasks = reader.plan().tasks();
    Map<String, List<Task>> shared =
        reader.positions().stream()
            .filter(TaskIdChange::isPossible)
            .map(TaskTextPosition::task)
            .collect(groupingBy(task -> Plan.normalizeId(task.id()), LinkedHashMap::new, toList()));
    shared
        .values()
        .removeIf(
            duplicates ->
                duplicates.size() < 2
                    || duplicates.stream().map(Task::title).distinct().count() < duplicates.size());
    if (shared.isEmpty()) {
      return new DuplicateTaskIdResolver(text, List.of());
    }
    Set<String> used =
        Stream.concat(tasks.stream().flatMap(TaskIdChange::idsIn), taskIdHistory.usedIds().stream())
            .collect(toCollection(HashSet::new));
    var renumbered = new ArrayList<TaskIdChange>();
    var newIds = new HashMap<Task, String>();
    for (List<Task> duplicates : shared.values()) {
      List<Task> ranked =
          duplicates.stream()
              .sorted(Comparator.comparingInt(task -> -taskIdHistory.rank(task)))
              .toList();
      for (Task lowerRanked : ranked.subList(1, ranked.size())) {
        TaskIdChange renumbering = TaskIdChange.of(lowerRanked, used);
        renumbered.add(renumbering);
        newIds.put(lowerRanked, renumbering.to());
      }
    }
    String updated =
        TaskIdChange.apply(
            reader,
            tasks.stream().map(task -> newIds.getOrDefault(task, task.id())).toList(),
            (task, need) -> {
              List<Task> duplicates =
                  shared.getOrDefault(Plan.normalizeId(need), List.of()).stream()
                      .filter(duplicate -> !duplicate.equals(task))
                      .toList();
              return duplicates.isEmpty()
                  ? need
                  : newIds.getOrDefault(chooseNeeded.apply(task, duplicates), need);
            });
    for (TaskIdChange renumbering : renumbered) {
      updated = renumbering.recordOldId(updated, file);
    }
    return new DuplicateTaskIdResolver(updated, renumbered);
  }
}
