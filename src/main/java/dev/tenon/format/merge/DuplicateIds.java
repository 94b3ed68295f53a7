package dev.tenon.format.merge;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.tenon.format.own.NativeReader;
import dev.tenon.format.own.TaskSource;
import dev.tenon.plan.Task;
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

/** A native plan in which tasks that shared an id each have their own. */
public record DuplicateIds(String text, List<Renumbering> renumbered) {

  /**
   * Two tasks with one title too are left alone: they may be one task, written twice.
   *
   * @param meant which of the tasks with one id another task needs
   */
  public static DuplicateIds mend(
      String text, String file, Seniority seniority, BiFunction<Task, List<Task>, Task> meant) {
    var reader = NativeReader.of(text, file);
    List<Task> tasks = reader.plan().tasks();
    Map<String, List<Task>> shared =
        reader.sources().stream()
            .filter(Renumbering::isPossible)
            .map(TaskSource::task)
            .collect(groupingBy(task -> Pairing.fold(task.id()), LinkedHashMap::new, toList()));
    shared
        .values()
        .removeIf(
            rivals ->
                rivals.size() < 2
                    || rivals.stream().map(Task::title).distinct().count() < rivals.size());
    if (shared.isEmpty()) {
      return new DuplicateIds(text, List.of());
    }
    Set<String> used =
        Stream.concat(tasks.stream().flatMap(Renumbering::idsIn), seniority.usedIds().stream())
            .collect(toCollection(HashSet::new));
    var renumbered = new ArrayList<Renumbering>();
    var newIds = new HashMap<Task, String>();
    for (List<Task> rivals : shared.values()) {
      List<Task> ranked =
          rivals.stream().sorted(Comparator.comparingInt(task -> -seniority.rank(task))).toList();
      for (Task junior : ranked.subList(1, ranked.size())) {
        Renumbering renumbering = Renumbering.of(junior, used);
        renumbered.add(renumbering);
        newIds.put(junior, renumbering.to());
      }
    }
    String mended =
        Renumbering.apply(
            reader,
            tasks.stream().map(task -> newIds.getOrDefault(task, task.id())).toList(),
            (task, need) -> {
              List<Task> rivals =
                  shared.getOrDefault(Pairing.fold(need), List.of()).stream()
                      .filter(rival -> !rival.equals(task))
                      .toList();
              return rivals.isEmpty() ? need : newIds.getOrDefault(meant.apply(task, rivals), need);
            });
    for (Renumbering renumbering : renumbered) {
      mended = renumbering.notedIn(mended, file);
    }
    return new DuplicateIds(mended, renumbered);
  }
}
