package dev.tenon.feature;

import dev.tenon.project.config.Gate;
import dev.tenon.system.Json;
import java.util.List;

/**
 * The checks and gates that were in force during a run, as {@link WeakenedCheckGuard} stores them.
 * After the run has ended, the snapshot keeps only the ones that were weakened.
 *
 * @param isOpen whether the run is still running, is waiting for a reply, or was killed
 * @param settingsAtEnd a digest of the gates and rules that the checkout had when the run ended
 */
record CheckAndGateBaseline(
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

  /**
   * The checks of one task. {@code atEnd} lists the checks that the task had in the checkout's plan
   * when the run ended.
   */
  record TaskChecks(String id, String title, List<String> checks, List<String> atEnd) {}

  static CheckAndGateBaseline read(Json json) {
    return new CheckAndGateBaseline(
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
    return Json.withFormatVersion()
        .put("open", isOpen)
        .put("branch", branch)
        .put(
            "gates",
            Json.lazyList(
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
            Json.lazyList(
                tasks,
                task ->
                    new Json()
                        .put("id", task.id)
                        .put("title", task.title)
                        .put("checks", task.checks)
                        .put("atEnd", task.atEnd)));
  }

  CheckAndGateBaseline with(List<KnownGate> newGates, List<TaskChecks> newTasks) {
    return new CheckAndGateBaseline(isOpen, branch, newGates, settingsAtEnd, newTasks);
  }
}
