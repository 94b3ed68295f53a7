package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.model.Task;

/**
 * A task and its issue.
 *
 * @param lastSyncedState the issue's state when it was last in sync with the task
 */
record TaskIssueLink(Task task, GitHubIssue issue, State lastSyncedState) {
  /** Which side has changed the open or closed state since the last sync. */
  enum ChangedSide {
    NONE,
    IN_PLAN,
    ON_GITHUB,
    ON_BOTH
  }

  static State stateOf(Task task) {
    return switch (task.status()) {
      case DONE -> State.COMPLETED;
      case CANCELLED, SKIPPED -> State.NOT_PLANNED;
      case TODO, DOING, FAILED, BLOCKED -> State.OPEN;
    };
  }

  ChangedSide changedSide() {
    State here = stateOf(task);
    State there = issue.state();
    if (here == there) {
      return ChangedSide.NONE;
    }
    if (there == lastSyncedState) {
      // GitHub accepts a close reason only with a change of state, so a closed
      // issue keeps its reason.
      return here == State.OPEN || there == State.OPEN ? ChangedSide.IN_PLAN : ChangedSide.NONE;
    }
    return here == lastSyncedState || there == State.OPEN
        ? ChangedSide.ON_GITHUB
        : ChangedSide.ON_BOTH;
  }

  /** Returns the state to record as in sync if neither side is changed now. */
  State stateToRecord() {
    return changedSide() == ChangedSide.NONE ? issue.state() : lastSyncedState;
  }

  String disagreement() {
    return "%s is %s, but #%d is %s"
        .formatted(
            task.id(),
            stateOf(task) == State.OPEN ? "open" : task.status(),
            issue.number(),
            issue.state() == State.OPEN ? "open" : "closed as " + issue.state());
  }

  String conflictMessage() {
    return disagreement() + ". Both have changed, so set the status of one of them by hand.";
  }
}
