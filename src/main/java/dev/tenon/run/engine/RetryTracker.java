package dev.tenon.run.engine;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.AttemptFailureKind;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.FailedWorkUsability;
import dev.tenon.git.Repository;
import dev.tenon.model.Task;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts the attempts that one run has used for each task, and decides when to give a task up. */
final class RetryTracker {
  private static final int MAX_IDENTICAL_CRASHES = 3;
  // After a conflict, other tasks are held back. The user can still commit, and so cause
  // new conflicts without end.
  private static final int MOST_CONFLICTS = 5;
  private static final Duration IMMEDIATE_EXIT_LIMIT = Duration.ofSeconds(15);

  private final Repository repository;
  private final AttemptStore attempts;
  private final String flow;
  private final int maxAttempts;
  private final Map<String, Attempt> latest;
  private final Map<String, Integer> failures = new HashMap<>();
  // Interrupted attempts do not count as failures, but their number must be limited too.
  private final Map<String, Integer> restarts = new HashMap<>();
  private final Map<String, Integer> conflicts = new HashMap<>();
  private final List<Attempt> crashes = new ArrayList<>();
  private boolean anAgentWorked;

  RetryTracker(Repository repository, AttemptStore attempts, String flow, int allowed) {
    this.repository = repository;
    this.attempts = attempts;
    this.flow = flow;
    this.maxAttempts = allowed;
    this.latest = attempts.latestByTask();
    for (Attempt attempt : attempts.all()) {
      if (attempts.isDismissed(attempt)) {
        failures.remove(attempt.task());
      } else {
        count(attempt);
      }
    }
  }

  /** The last attempt of each task, whichever run made it. */
  Map<String, Attempt> latest() {
    return latest;
  }

  /** Returns the task's last attempt, if it belongs to this run. */
  Optional<Attempt> latestInThisRun(Task task) {
    return Optional.ofNullable(latest.get(task.id()))
        .filter(attempt -> attempt.holder().flow().equals(flow));
  }

  int nextOrdinal(Task task) {
    return failures.getOrDefault(task.id(), 0) + 1;
  }

  boolean hasGivenUp(Task task) {
    return nextOrdinal(task) > maxAttempts
        || restarts.getOrDefault(task.id(), 0) > maxAttempts
        || conflicts.getOrDefault(task.id(), 0) > MOST_CONFLICTS
        || latestInThisRun(task).filter(attempt -> attempt.ending().hopeless()).isPresent();
  }

  void record(Attempt attempt) {
    latest.put(attempt.task(), attempt);
    if (attempt.state() == Attempt.State.INTERRUPTED
        && attempt.ending().cause() != FailedWorkUsability.CONFLICT) {
      restarts.merge(attempt.task(), 1, Integer::sum);
    }
    count(attempt);
  }

  /**
   * Stops the run if all its agents exit immediately with the same output. That is a fault of the
   * environment, so those attempts are marked as interrupted and do not count.
   */
  void stopIfAllAgentsCrash(Attempt ended) {
    String words = ended.ending().output().strip();
    boolean died =
        ended.ending().kind() == AttemptFailureKind.AGENT_EXITED
            && addedNothing(ended)
            && !words.isEmpty()
            && ended.duration().compareTo(IMMEDIATE_EXIT_LIMIT) < 0;
    anAgentWorked |=
        !died || (!crashes.isEmpty() && !crashes.get(0).ending().output().strip().equals(words));
    if (anAgentWorked) {
      return;
    }
    crashes.add(ended);
    if (crashes.stream().map(Attempt::task).distinct().count() >= MAX_IDENTICAL_CRASHES) {
      crashes.forEach(
          death ->
              attempts.save(
                  death.ended(AttemptFailure.interrupted("every agent exited immediately"))));
      throw new StopException(
          ErrorCode.AGENT_FAILED,
          "Every agent exited immediately, so these attempts do not count. They all printed:\n"
              + Strings.tail(words, 1500),
          "fix the agent's problem, then run the same command again");
    }
  }

  private boolean addedNothing(Attempt ended) {
    return ended.work().files().isEmpty()
        || (ended.carried().exists()
            && repository
                .tree(ended.carried().commit())
                .equals(repository.tree(ended.work().commit())));
  }

  private void count(Attempt attempt) {
    if (attempt.ending().cause() == FailedWorkUsability.CONFLICT
        && attempt.holder().flow().equals(flow)) {
      conflicts.merge(attempt.task(), 1, Integer::sum);
    }
    if (attempt.state() == Attempt.State.FAILED && attempt.holder().flow().equals(flow)) {
      failures.merge(attempt.task(), 1, Integer::sum);
    }
  }
}
