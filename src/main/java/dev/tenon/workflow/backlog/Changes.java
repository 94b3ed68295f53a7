package dev.tenon.workflow.backlog;

import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.workflow.Page;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How a backlog differs from what it was. */
record Changes(Plan before, Plan after) {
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
    if (old == null || (old.status() == Status.CANCELLED && now.status() != Status.CANCELLED)) {
      return "new";
    }
    if (now.status() == Status.CANCELLED && old.status() != Status.CANCELLED) {
      return "removed";
    }
    return now.get(Field.SOURCE).isEmpty()
        ? "independent"
        : Stream.of(Field.SOURCE, Field.NEEDS)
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
                      after.task(id).filter(need -> need.status() == Status.CANCELLED).isPresent())
              .toList();
      if (!gone.isEmpty() && !feature.status().isClosed()) {
        flagged.put(feature.id(), gone);
      }
    }
    return flagged;
  }

  void describe(Page page) {
    byKind()
        .forEach(
            (kind, ids) -> {
              if (!ids.isEmpty() && !before.tasks().isEmpty()) {
                page.line(Page.padded(kind, 12) + " " + String.join(", ", ids));
              }
            });
    flagged()
        .forEach(
            (id, gone) ->
                page.line(
                    Page.Tone.WARNING,
                    id
                        + " needs "
                        + Words.list(gone)
                        + ", which is cancelled. It cannot start until you change that: tenon task edit "
                        + id
                        + " --plan backlog --needs …"));
  }
}
