package dev.tenon.feature;

import dev.tenon.project.config.Gate;
import dev.tenon.system.Json;
import java.util.List;

/**
 * The checks and gates that a run was given, as {@link WeakenedCheckGuard} stores them. Once the
 * run has ended, only those that were weakened remain.
 *
 * @param isOpen whether the run is under way, waits for a reply, or was killed
 * @param settingsAtEnd a digest of the gates and rules that the checkout had when the run ended
 */
record CheckSnapshot(
    boolean isOpen,
    String branch,
    List<KnownGate> gates,
    String settingsAtEnd,
    List<TaskChecks> tasks) {
  /** Where a gate comes from. */
  enum Source {
    CONFIG,
    RULE,
    PROPOSAL
  }

  record KnownGate(Gate gate, Source source) {}

  /** {@code atEnd} are the checks that the checkout's plan had for the task when the run ended. */
  record TaskChecks(String id, String title, List<String> checks, List<String> atEnd) {}

  static CheckSnapshot read(Json json) {
    return new CheckSnapshot(
        json.flag("open"),
        json.string("branch"),
        json.objects("gates").stream()
            .map(
                gate ->
                    new KnownGate(
                        new Gate(
                            gate.string("run"),
                            gate.strings("paths"),
                            gate.flag("atEnd"),
                            gate.flag("first")),
                        Source.valueOf(gate.string("source"))))
            .toList(),
        json.string("settingsAtEnd"),
        json.objects("tasks").stream()
            .map(
                task ->
                    new TaskChecks(
                        task.string("id"),
                        task.string("title"),
                        task.strings("checks"),
                        task.strings("atEnd")))
            .toList());
  }

  Json json() {
    return Json.stored()
        .put("open", isOpen)
        .put("branch", branch)
        .put(
            "gates",
            Json.each(
                gates,
                known ->
                    new Json()
                        .put("run", known.gate.command())
                        .put("paths", known.gate.paths())
                        .put("atEnd", known.gate.atEnd())
                        .put("first", known.gate.first())
                        .put("source", known.source.name())))
        .put("settingsAtEnd", settingsAtEnd)
        .put(
            "tasks",
            Json.each(
                tasks,
                task ->
                    new Json()
                        .put("id", task.id)
                        .put("title", task.title)
                        .put("checks", task.checks)
                        .put("atEnd", task.atEnd)));
  }

  CheckSnapshot with(List<KnownGate> newGates, List<TaskChecks> newTasks) {
    return new CheckSnapshot(isOpen, branch, newGates, settingsAtEnd, newTasks);
  }
}
