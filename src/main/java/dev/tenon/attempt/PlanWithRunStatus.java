package dev.tenon.attempt;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A plan together with the status that its file does not record: which tasks are running, which
 * have failed, and which are blocked by a failed or blocked task.
 */
public record PlanWithRunStatus(
    Plan plan, Map<String, Attempt> attempts, Map<String, String> reasons) {
  public static PlanWithRunStatus of(PlanFile file) {
    Plan written = file.read();
    Map<String, Attempt> attempts = AttemptStore.of(file, written).latestByTask();
    var statuses = new HashMap<String, TaskStatus>();
    var reasons = new HashMap<String, String>();
    var stuck = new ArrayList<String>();
    for (Attempt attempt : attempts.values()) {
      Task task = written.task(attempt.task()).orElse(null);
      if (task != null
          && task.status() == TaskStatus.DONE
          && attempt.state() == Attempt.State.FAILED) {
        reasons.put(task.id(), "it was not ticked by Tenon, and its last attempt failed");
      }
      if (task == null || task.status().isClosed() || task.status() == TaskStatus.BLOCKED) {
        continue;
      }
      if (attempt.state() == Attempt.State.HOSTED
          || (attempt.state().isOpen() && attempt.holder().isActive())) {
        statuses.put(task.id(), TaskStatus.DOING);
      } else if (isWithAWorker(attempt)) {
        reasons.put(
            task.id(), "it was sent to a worker; the next run with --temporal collects the result");
      } else if (attempt.state() == Attempt.State.SAVED) {
        reasons.put(task.id(), "its work is saved, and is waiting to land");
      } else if (attempt.state() == Attempt.State.FAILED
          || attempt.state() == Attempt.State.BLOCKED) {
        statuses.put(
            task.id(),
            attempt.state() == Attempt.State.FAILED ? TaskStatus.FAILED : TaskStatus.BLOCKED);
        reasons.put(task.id(), attempt.ending().reason());
        stuck.add(task.id());
      }
    }
    if (!stuck.isEmpty()) {
      for (Task task :
          new TaskGraph(written)
              .transitiveDependants(stuck, each -> each.status() == TaskStatus.TODO)) {
        statuses.putIfAbsent(task.id(), TaskStatus.BLOCKED);
        reasons.putIfAbsent(task.id(), "needs " + Strings.list(written.unmetNeeds(task)));
      }
    }
    return new PlanWithRunStatus(written.withStatuses(statuses), attempts, reasons);
  }

  private static boolean isWithAWorker(Attempt attempt) {
    return attempt.state() == Attempt.State.WORKING && !attempt.start().job().isEmpty();
  }

  /**
   * Returns the flags that {@code tenon run} needs to pick up work that a worker still has, so that
   * the work is not paid for twice.
   */
  public String runFlags() {
    return attempts.values().stream().anyMatch(PlanWithRunStatus::isWithAWorker)
        ? " --temporal HOST:PORT"
        : "";
  }

  /** Returns the reason for the task's status, if one is known. */
  public Optional<String> reason(Task task) {
    return Optional.ofNullable(reasons.get(task.id())).or(() -> task.get(TaskField.REASON));
  }

  /** Whether the task is finished or being worked on, so that planning must leave it as it is. */
  public boolean isClosedOrRunning(Task task) {
    Attempt attempt = attempts.get(task.id());
    return task.status().isClosed() || (attempt != null && attempt.state().isOpen());
  }
}
