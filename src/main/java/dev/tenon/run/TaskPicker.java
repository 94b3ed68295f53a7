package dev.tenon.run;

import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import dev.tenon.run.attempt.Attempt;
import dev.tenon.run.conflict.Reservations;
import dev.tenon.run.conflict.SharedFiles;
import dev.tenon.run.schedule.Scheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Chooses the tasks that start next. After a conflict it lets that task go first, and keeps work
 * that waits for it.
 */
final class TaskPicker {
  private final Run run;
  private final Tally tally;
  private final Predicate<Task> selected;
  private final SharedFiles sharedFiles;
  // Finished work that may not land yet. It holds no job, since the task ahead may need one.
  private final Map<String, Attempt> waiting = new LinkedHashMap<>();

  TaskPicker(Run run, Tally tally, Predicate<Task> selected) {
    this.run = run;
    this.tally = tally;
    this.selected = selected;
    this.sharedFiles = new SharedFiles(run.site().project, run.site().attempts.all());
    tally.latest().values().stream()
        .filter(attempt -> attempt.state() != Attempt.State.LANDED)
        .forEach(attempt -> run.reservations().update(attempt.task()));
  }

  List<Task> pick(List<Task> busy, int jobs) {
    Reservations reservations = run.reservations();
    Predicate<Task> wanted = task -> goesOn(task) && !waiting.containsKey(task.id());
    Plan plan = run.plan().current();
    List<Task> first =
        Scheduler.pick(
            plan,
            busy,
            wanted.and(task -> reservations.has(task.id()) && isFirstInItsFiles(task)),
            jobs,
            sharedFiles::neededBy);
    return first.isEmpty()
        ? Scheduler.pick(
            plan,
            busy,
            wanted.and(task -> !reservations.has(task.id())),
            jobs,
            sharedFiles::neededBy)
        : first;
  }

  /**
   * Takes note of an attempt whose thread has ended. Returns whether it waits for another task to
   * land.
   */
  boolean ended(Attempt attempt, boolean threw) {
    sharedFiles.record(attempt);
    boolean waits = attempt.state() == Attempt.State.SAVED && !threw;
    if (waits) {
      waiting.put(attempt.task(), attempt);
    }
    return waits;
  }

  /** Hands back the waiting work that may land now. */
  List<Attempt> released() {
    Plan plan = run.plan().current();
    run.reservations()
        .keepOnly(
            id ->
                plan.task(id)
                    .filter(this::goesOn)
                    .filter(task -> plan.unmetNeeds(task).isEmpty())
                    .isPresent());
    List<Attempt> free =
        waiting.values().stream()
            .filter(
                attempt ->
                    run.reservations().ahead(attempt.task(), attempt.work().files()).isEmpty())
            .toList();
    free.forEach(attempt -> waiting.remove(attempt.task()));
    return free;
  }

  private boolean goesOn(Task task) {
    return Scheduler.isOpen(task) && selected.test(task) && !tally.hasGivenUp(task);
  }

  private boolean isFirstInItsFiles(Task task) {
    return run.reservations()
        .ahead(
            task.id(),
            run.site().attempts.sinceLanding(task.id()).stream()
                .flatMap(attempt -> attempt.work().files().stream())
                .toList())
        .isEmpty();
  }
}
