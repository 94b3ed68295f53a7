package dev.tenon.run.conflict;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.model.PathSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives priority to each task that has had a conflict. Until that task has landed or is given up,
 * other work on its files must wait, so that the same conflict cannot happen again. The
 * reservations are derived from the attempt records, so they last while a host works and Tenon is
 * not running.
 */
public final class ConflictReservations {
  /**
   * One task's reservation. After a second conflict {@code files} is null, and all other work
   * waits.
   */
  private record Reservation(long since, @Nullable PathSet files) {}

  private final AttemptStore attempts;
  private final Map<String, Reservation> byTask = new ConcurrentHashMap<>();

  public ConflictReservations(AttemptStore attempts) {
    this.attempts = attempts;
  }

  /**
   * Updates the task's reservation. It has one if any attempt since its last landing had a
   * conflict.
   */
  public void update(String task) {
    List<Attempt> conflicts =
        attempts.sinceLanding(task).stream()
            .filter(attempt -> attempt.ending().cause() == FailedWorkUsability.CONFLICT)
            .toList();
    if (conflicts.isEmpty()) {
      byTask.remove(task);
      return;
    }
    Attempt first = conflicts.get(0);
    byTask.put(
        task,
        new Reservation(
            first.ending().at(),
            conflicts.size() > 1
                ? null
                : new PathSet(
                    Stream.concat(first.work().files().stream(), first.ending().paths().stream())
                        .toList())));
  }

  /** Ends the reservations of tasks that this run will not take any further. */
  public void keepOnly(Predicate<String> isStillActive) {
    byTask.keySet().removeIf(isStillActive.negate());
  }

  public boolean has(String task) {
    return byTask.containsKey(task);
  }

  /**
   * Returns a task that must land before the given task may change these git paths, if there is
   * one.
   */
  public Optional<String> findBlockingTask(String task, List<String> files) {
    Reservation own = byTask.get(task);
    return byTask.entrySet().stream()
        .filter(
            other ->
                own == null
                    || other.getValue().since < own.since
                    || (other.getValue().since == own.since && other.getKey().compareTo(task) < 0))
        .filter(
            other ->
                other.getValue().files == null
                    || files.stream().anyMatch(other.getValue().files::contains))
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
