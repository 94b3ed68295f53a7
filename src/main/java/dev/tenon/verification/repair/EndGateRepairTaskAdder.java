package dev.tenon.verification.repair;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.planning.task.TaskEditor;
import dev.tenon.project.config.Gate;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.engine.RunResult;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Adds one repair task to a plan for the end gates that failed after the plan's run. */
final class EndGateRepairTaskAdder {
  private static final int LONGEST_OUTPUT = 1500;

  private EndGateRepairTaskAdder() {}

  /** Adds the task. Returns the result with the updated plan and a note about the task. */
  static RunResult add(PlanFile file, RunResult result) {
    if (result.brokenGates().isEmpty()) {
      return result;
    }
    List<Gate> gates = file.project().config().gateDefinitions();
    List<Integer> broken =
        IntStream.range(0, gates.size())
            .filter(
                at ->
                    gates.get(at).atEnd()
                        && result.brokenGates().containsKey(gates.get(at).command()))
            .boxed()
            .toList();
    if (broken.isEmpty()) {
      return result;
    }
    List<String> commands = broken.stream().map(at -> gates.get(at).command()).toList();
    // `verify` uses the same source for a failing gate, so it reuses this task and adds no other.
    String source = RepairTaskOrigin.verify("G" + (broken.get(0) + 1)).text();
    var notes = new ArrayList<>(result.notes());
    try {
      var unused =
          new TaskEditor(file)
              .add(
                  null,
                  new TaskEditor.Changes(
                      commands.size() == 1
                          ? "Make the end gate pass again"
                          : "Make the end gates pass again",
                      commands.stream()
                          .map(result.brokenGates()::get)
                          .map(EndGateRepairTaskAdder::describe)
                          .collect(Collectors.joining("\n\n")),
                      Map.of(
                          TaskField.CHECK,
                          commands,
                          TaskField.TYPE,
                          List.of("fix"),
                          TaskField.SOURCE,
                          List.of(source))));
    } catch (InputException refused) {
      notes.add("No repair task could be added to the plan: " + refused.getMessage());
      return result.with(result.plan(), notes);
    }
    Plan plan = file.read();
    plan.tasks().stream()
        .filter(task -> result.plan().task(task.id()).isEmpty())
        .map(Task::id)
        .forEach(
            id -> notes.add(id + " was added to the plan, to repair what the end gate found."));
    return result.with(plan, notes);
  }

  private static String describe(AttemptFailure failed) {
    return "After the last task, the "
        + failed.reason()
        + ". Find the cause and fix it."
        + (failed.output().isBlank()
            ? ""
            : "\n\n" + Strings.codeBlock(Strings.tail(failed.output().strip(), LONGEST_OUTPUT)));
  }
}
