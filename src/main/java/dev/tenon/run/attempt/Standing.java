package dev.tenon.run.attempt;

import dev.tenon.os.Words;
import dev.tenon.plan.Field;
import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.plans.PlanFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A plan with what its file does not say: which tasks are running or have failed, and which are
 * held up by those.
 */
public record Standing(Plan plan, Map<String, Attempt> attempts, Map<String, String> reasons) {
  public static Standing of(PlanFile file) {
    Plan written = file.read();
    Map<String, Attempt> attempts = new Attempts(file.records(written)).current();
    var statuses = new HashMap<String, Status>();
    var reasons = new HashMap<String, String>();
    var stuck = new ArrayList<String>();
    for (Attempt attempt : attempts.values()) {
      Task task = written.task(attempt.task()).orElse(null);
      if (task != null && task.status() == Status.DONE && attempt.state() == Attempt.State.FAILED) {
        reasons.put(task.id(), "ticked, but not by Tenon: its last attempt failed");
      }
      if (task == null || task.status().isClosed() || task.status() == Status.BLOCKED) {
        continue;
      }
      if (attempt.state() == Attempt.State.HOSTED
          || (attempt.state().isOpen() && attempt.holder().isPresent())) {
        statuses.put(task.id(), Status.DOING);
      } else if (isWithAWorker(attempt)) {
        reasons.put(
            task.id(), "a worker has it, or its result; a run with --temporal takes that up");
      } else if (attempt.state() == Attempt.State.SAVED) {
        reasons.put(task.id(), "its work is saved, and waits to be landed");
      } else if (attempt.state() == Attempt.State.FAILED
          || attempt.state() == Attempt.State.BLOCKED) {
        statuses.put(
            task.id(), attempt.state() == Attempt.State.FAILED ? Status.FAILED : Status.BLOCKED);
        reasons.put(task.id(), attempt.ending().reason());
        stuck.add(task.id());
      }
    }
    if (!stuck.isEmpty()) {
      for (Task task : new Graph(written).behind(stuck, each -> each.status() == Status.TODO)) {
        statuses.putIfAbsent(task.id(), Status.BLOCKED);
        reasons.putIfAbsent(task.id(), "needs " + Words.list(written.unmetNeeds(task)));
      }
    }
    return new Standing(written.with(statuses), attempts, reasons);
  }

  private static boolean isWithAWorker(Attempt attempt) {
    return attempt.state() == Attempt.State.WORKING && !attempt.start().job().isEmpty();
  }

  /** What `tenon run` needs, so as not to pay again for work that a worker has. */
  public String runFlags() {
    return attempts.values().stream().anyMatch(Standing::isWithAWorker)
        ? " --temporal HOST:PORT"
        : "";
  }

  /** Why a task is in its status, where that is known. */
  public Optional<String> reason(Task task) {
    return Optional.ofNullable(reasons.get(task.id())).or(() -> task.get(Field.REASON));
  }
}
