package dev.tenon.format.merge;

import dev.tenon.model.Task;
import java.util.Collection;

/** What history says when two tasks have one id. It is asked only then. */
public interface TaskIdHistory {
  /** Of two tasks, the one with the higher rank keeps the id. */
  int rank(Task task);

  /** Ids that a renumbered task must not get, besides those that the plan has. */
  Collection<String> usedIds();
}
