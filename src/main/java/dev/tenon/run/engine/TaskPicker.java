package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.run.conflict.ConflictReservations;
import dev.tenon.run.conflict.FileConflictPredictor;
import dev.tenon.run.context.PlanBranch;
import dev.tenon.run.schedule.TaskScheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Chooses the tasks to start next. A task that has had a conflict goes first, and finished work
 * that must wait for such a task is held here.
 */
final class TaskPicker {
  private final PlanBranch planBranch;
  private final ReloadingPlan reloadingPlan;
  private final ConflictReservations reservations;
  private final RetryTracker retryTracker;
  private final Predicate<Task> selected;
  private final FileConflictPredictor contendedFiles;
  // Finished work that may not land yet. It does not count towards the limit of parallel jobs,
  // because the task that it waits for may need a job.
  private final Map<String, Attempt> waiting = new LinkedHashMap<>();

  TaskPicker(
      PlanBranch planBranch,
      ReloadingPlan reloadingPlan,
      ConflictReservations reservations,
      RetryTracker retryTracker,
      Predicate<Task> selected) {
    this.planBranch = planBranch;
    this.reloadingPlan = reloadingPlan;
    this.reservations = reservations;
    this.retryTracker = retryTracker;
    this.selected = selected;
    this.contendedFiles =
        new FileConflictPredictor(planBranch.project(), planBranch.attempts().all());
    retryTracker.latest().values().stream()
        .filter(attempt -> attempt.state() != Attempt.State.LANDED)
        .forEach(attempt -> reservations.update(attempt.task()));
  }

  List<Task> pick(List<Task> busy, int jobs) {

    Predicate<Task> wanted = task -> isStillActive(task) && !waiting.containsKey(task.id());
    Plan plan = reloadingPlan.current();
    Predicate<Task> inTurn =
        !planBranch.file().format().checkpointsAreCommits()
            ? task -> true
            : TaskScheduler.upToActiveCheckpoint(plan, busy, wanted)::contains;
    List<Task> first =
        TaskScheduler.pick(
            plan,
            busy,
            wanted.and(task -> reservations.has(task.id()) && isFirstInItsFiles(task)),
            jobs,
            contendedFiles::predictFiles);
    return first.isEmpty()
        ? TaskScheduler.pick(
            plan,
            busy,
            wanted.and(inTurn).and(task -> !reservations.has(task.id())),
            jobs,
            contendedFiles::predictFiles)
        : first;
  }

  /**
   * Records an attempt whose thread has ended. Returns whether it waits for another task to land.
   */
  boolean recordEndedAttempt(Attempt attempt, boolean threw) {
    contendedFiles.record(attempt);
    boolean waits = attempt.state() == Attempt.State.SAVED && !threw;
    if (waits) {
      waiting.put(attempt.task(), attempt);
    }
    return waits;
  }

  /** Removes and returns the waiting attempts that may land now. */
  List<Attempt> takeUnblockedAttempts() {
    Plan plan = reloadingPlan.current();
    reservations.keepOnly(
        id ->
            plan.task(id)
                .filter(this::isStillActive)
                .filter(task -> plan.unmetNeeds(task).isEmpty())
                .isPresent());
    List<Attempt> free =
        waiting.values().stream()
            .filter(
                attempt ->
                    reservations.findBlockingTask(attempt.task(), attempt.work().files()).isEmpty())
            .toList();
    free.forEach(attempt -> waiting.remove(attempt.task()));
    return free;
  }

  private boolean isStillActive(Task task) {
    return TaskScheduler.isOpen(task) && selected.test(task) && !retryTracker.hasGivenUp(task);
  }

  private boolean isFirstInItsFiles(Task task) {
    return reservations
        .findBlockingTask(
            task.id(),
            planBranch.attempts().sinceLanding(task.id()).stream()
                .flatMap(attempt -> attempt.work().files().stream())
                .toList())
        .isEmpty();
  }
}
