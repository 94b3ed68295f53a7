package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.model.Task;

/**
 * A task and its issue.
 *
 * @param agreed the issue's state when it was last in sync with the task
 */
record TaskIssueLink(Task task, GitHubIssue issue, State agreed) {
  /** Which side has changed the open or closed state since the last sync. */
  enum News {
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

  News news() {
    State here = stateOf(task);
    State there = issue.state();
    if (here == there) {
      return News.NONE;
    }
    if (there == agreed) {
      // GitHub accepts a close reason only with a change of state, so a closed
      // issue keeps its reason.
      return here == State.OPEN || there == State.OPEN ? News.IN_PLAN : News.NONE;
    }
    return here == agreed || there == State.OPEN ? News.ON_GITHUB : News.ON_BOTH;
  }

  /** Returns the state to record as in sync if neither side is changed now. */
  State settled() {
    return news() == News.NONE ? issue.state() : agreed;
  }

  String disagreement() {
    return "%s is %s, but #%d is %s"
        .formatted(
            task.id(),
            stateOf(task) == State.OPEN ? "open" : task.status(),
            issue.number(),
            issue.state() == State.OPEN ? "open" : "closed as " + issue.state());
  }

  String clash() {
    return disagreement() + ". Both have changed: set one of them by hand.";
  }
}
