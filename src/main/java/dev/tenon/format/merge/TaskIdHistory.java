package dev.tenon.format.merge;

import dev.tenon.model.Task;
import java.util.Collection;

/**
 * Supplies the history that decides which task keeps an id. It is consulted only when two tasks
 * have the same id.
 */
public interface TaskIdHistory {
  /**
   * Returns a task's rank. Of two tasks with the same id, the one with the higher rank keeps it.
   */
  int rank(Task task);

  /** Returns the ids that a renumbered task must not get, besides those in the plan. */
  Collection<String> usedIds();
}
