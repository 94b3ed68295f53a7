package dev.tenon.format.merge;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.format.nativeplan.TaskPosition;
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
public record DuplicateIdResolver(String text, List<TaskRenumbering> renumbered) {

  /**
   * Renumbers tasks that share an id. Tasks that also share their title are left alone, because
   * they may be one task written twice.
   *
   * @param chooseNeeded given a task that needs a duplicated id, picks which of the tasks with that
   *     id it means
   */
  public static DuplicateIdResolver mend(
      String text,
      String file,
      TaskIdHistory taskIdHistory,
      BiFunction<Task, List<Task>, Task> meant) {
    var reader = NativePlanReader.of(text, file);
    List<Task> tasks = reader.plan().tasks();
    Map<String, List<Task>> shared =
        reader.sources().stream()
            .filter(TaskRenumbering::isPossible)
            .map(TaskPosition::task)
            .collect(groupingBy(task -> TaskMatcher.fold(task.id()), LinkedHashMap::new, toList()));
    shared
        .values()
        .removeIf(
            rivals ->
                rivals.size() < 2
                    || rivals.stream().map(Task::title).distinct().count() < rivals.size());
    if (shared.isEmpty()) {
      return new DuplicateIdResolver(text, List.of());
    }
    Set<String> used =
        Stream.concat(
                tasks.stream().flatMap(TaskRenumbering::idsIn), taskIdHistory.usedIds().stream())
            .collect(toCollection(HashSet::new));
    var renumbered = new ArrayList<TaskRenumbering>();
    var newIds = new HashMap<Task, String>();
    for (List<Task> rivals : shared.values()) {
      List<Task> ranked =
          rivals.stream()
              .sorted(Comparator.comparingInt(task -> -taskIdHistory.rank(task)))
              .toList();
      for (Task junior : ranked.subList(1, ranked.size())) {
        TaskRenumbering renumbering = TaskRenumbering.of(junior, used);
        renumbered.add(renumbering);
        newIds.put(junior, renumbering.to());
      }
    }
    String mended =
        TaskRenumbering.apply(
            reader,
            tasks.stream().map(task -> newIds.getOrDefault(task, task.id())).toList(),
            (task, need) -> {
              List<Task> rivals =
                  shared.getOrDefault(TaskMatcher.fold(need), List.of()).stream()
                      .filter(rival -> !rival.equals(task))
                      .toList();
              return rivals.isEmpty() ? need : newIds.getOrDefault(meant.apply(task, rivals), need);
            });
    for (TaskRenumbering renumbering : renumbered) {
      mended = renumbering.notedIn(mended, file);
    }
    return new DuplicateIdResolver(mended, renumbered);
  }
}
