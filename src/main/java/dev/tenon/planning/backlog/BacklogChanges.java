package dev.tenon.planning.backlog;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How a backlog differs from what it was. */
public record BacklogChanges(Plan before, Plan after) {
  /** The ids of the features that are new, modified, independent and removed. */
  Map<String, List<String>> byKind() {
    var kinds = new LinkedHashMap<String, List<String>>();
    Stream.of("new", "modified", "independent", "removed")
        .forEach(
            kind ->
                kinds.put(
                    kind,
                    after.tasks().stream()
                        .filter(feature -> kind(feature).equals(kind))
                        .map(Task::id)
                        .toList()));
    return kinds;
  }

  private String kind(Task now) {
    Task old = before.task(now.id()).orElse(null);
    if (old == null
        || (old.status() == TaskStatus.CANCELLED && now.status() != TaskStatus.CANCELLED)) {
      return "new";
    }
    if (now.status() == TaskStatus.CANCELLED && old.status() != TaskStatus.CANCELLED) {
      return "removed";
    }
    return now.get(TaskField.SOURCE).isEmpty()
        ? "independent"
        : Stream.of(TaskField.SOURCE, TaskField.NEEDS)
                .anyMatch(field -> !old.all(field).equals(now.all(field)))
            ? "modified"
            : "unchanged";
  }

  /** For each open feature that has any, the cancelled ones that it needs. */
  Map<String, List<String>> flagged() {
    var flagged = new LinkedHashMap<String, List<String>>();
    for (Task feature : after.tasks()) {
      List<String> gone =
          feature.needs().stream()
              .filter(
                  id ->
                      after
                          .task(id)
                          .filter(need -> need.status() == TaskStatus.CANCELLED)
                          .isPresent())
              .toList();
      if (!gone.isEmpty() && !feature.status().isClosed()) {
        flagged.put(feature.id(), gone);
      }
    }
    return flagged;
  }

  /** One line for each kind of change. A first backlog has none. */
  public List<String> lines() {
    return byKind().entrySet().stream()
        .filter(kind -> !kind.getValue().isEmpty() && !before.tasks().isEmpty())
        .map(kind -> Strings.padded(kind.getKey(), 12) + " " + String.join(", ", kind.getValue()))
        .toList();
  }

  /** A warning for each open feature that needs a cancelled one. */
  public List<String> warnings() {
    var warnings = new ArrayList<String>();
    flagged()
        .forEach(
            (id, gone) ->
                warnings.add(
                    id
                        + " needs "
                        + Strings.list(gone)
                        + ", which is cancelled. It cannot start until you change that: tenon task edit "
                        + id
                        + " --plan backlog --needs …"));
    return warnings;
  }
}
