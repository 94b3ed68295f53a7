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

/** The differences between two versions of a backlog. */
public record BacklogChanges(Plan before, Plan after) {
  /**
   * Groups the feature ids by kind of change: new, modified, independent (added by the user and not
   * derived from the concept) and removed.
   */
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

  /** Maps each open feature that needs cancelled features to the ids of those features. */
  Map<String, List<String>> cancelledNeeds() {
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

  /** Returns one line for each kind of change, or no lines if there was no backlog before. */
  public List<String> lines() {
    return byKind().entrySet().stream()
        .filter(kind -> !kind.getValue().isEmpty() && !before.tasks().isEmpty())
        .map(kind -> Strings.padded(kind.getKey(), 12) + " " + String.join(", ", kind.getValue()))
        .toList();
  }

  /** A warning for each open feature that needs a cancelled one. */
  public List<String> warnings() {
    var warnings = new ArrayList<String>();
    cancelledNeeds()
        .forEach(
            (id, gone) ->
                warnings.add(
                    id
                        + " needs "
                        + Strings.list(gone)
                        + ", which is cancelled. It cannot start until you change its dependencies: tenon task edit "
                        + id
                        + " --plan backlog --needs …"));
    return warnings;
  }
}
