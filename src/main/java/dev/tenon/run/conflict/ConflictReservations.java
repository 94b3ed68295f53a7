package dev.tenon.run.conflict;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailureCause;
import dev.tenon.model.PathSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the place of each task that has met a conflict. Until it has landed or is given up, other
 * work in its files waits, so that it cannot lose the same race again. All of this follows from the
 * attempts' records, so it lasts while a host works.
 */
public final class ConflictReservations {
  /** {@code files} is null after a second conflict, and then all other work waits. */
  private record Reservation(long since, @Nullable PathSet files) {}

  private final AttemptStore attempts;
  private final Map<String, Reservation> byTask = new ConcurrentHashMap<>();

  public ConflictReservations(AttemptStore attempts) {
    this.attempts = attempts;
  }

  /** Reserves for a task, if one of its attempts since it last landed has met a conflict. */
  public void update(String task) {
    List<Attempt> conflicts =
        attempts.sinceLanding(task).stream()
            .filter(attempt -> attempt.ending().cause() == FailureCause.CONFLICT)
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
  public void keepOnly(Predicate<String> goesOn) {
    byTask.keySet().removeIf(goesOn.negate());
  }

  public boolean has(String task) {
    return byTask.containsKey(task);
  }

  /** The task that must land before this one may change these files, which are git's paths. */
  public Optional<String> ahead(String task, List<String> files) {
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
