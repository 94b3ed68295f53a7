package dev.tenon.planning.task;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.format.foreign.reading.TaskStatusWordParser;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.team.TaskClaimStore;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.TaskJson;
import java.util.List;
import java.util.Optional;

/**
 * One task, after a command has shown or changed it.
 *
 * @param headline what happened; empty to show the task in full
 * @param extra more JSON members
 */
public record TaskCommandReport(
    PlanFile file,
    PlanWithRunStatus progress,
    Task task,
    boolean ok,
    String headline,
    List<String> notes,
    Json extra)
    implements Report {
  public static TaskCommandReport show(PlanFile file, String id) {
    return of(file, id, "", List.of());
  }

  static TaskCommandReport of(PlanFile file, String id, String headline, List<String> notes) {
    PlanWithRunStatus progress = TaskClaimStore.progressWithOwners(file);
    return new TaskCommandReport(
        file, progress, file.task(progress.plan(), id), true, headline, notes, new Json());
  }

  TaskCommandReport withOutcome(boolean passed, Json more) {
    return new TaskCommandReport(file, progress, task, passed, headline, notes, more);
  }

  @Override
  public Json json() {
    Json details =
        TaskJson.of(task)
            .put("description", task.description())
            .put("ownDescription", task.ownDescription())
            .put("reason", progress.reason(task).orElse(null));
    return new Json()
        .put("ok", ok)
        .put("plan", file.name())
        .put("task", details)
        .put("notes", notes)
        .putAll(extra);
  }

  /** Whether a person has to do the task, or to accept work that the plan says is under review. */
  public boolean isClosedByHand() {
    return task.isManual()
        || task.get(TaskField.REASON).filter(TaskStatusWordParser::awaitsAcceptance).isPresent();
  }

  public List<Task> dependants() {
    return new TaskGraph(progress.plan()).dependants(task);
  }

  /** Returns the command that lets the task proceed, if the task waits only for the user. */
  public Optional<String> next() {
    boolean waitsForUser =
        !task.status().isClosed()
            && (task.isManual() || task.status() == TaskStatus.BLOCKED)
            && progress.plan().unmetNeeds(task).isEmpty();
    if (!waitsForUser) {
      return Optional.empty();
    }
    return Optional.of(
        "tenon task "
            + (isClosedByHand() ? "done " : "reopen ")
            + task.id()
            + " --plan "
            + file.argument());
  }
}
