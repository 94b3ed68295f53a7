package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.github.IssueRef;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.plans.PlanFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A task's {@code issue} field: the issue, and the issue's state at the last sync. That state is
 * stored in the plan, so that an old clone or branch does not mistake a change on GitHub for a
 * local change that it should push.
 */
record TaskIssueField(IssueRef ref, State lastSyncedState) {
  static Optional<TaskIssueField> of(Task task) {
    return task.get(TaskField.ISSUE).flatMap(TaskIssueField::parse);
  }

  private static Optional<TaskIssueField> parse(String written) {

    State agreed =
        written.endsWith(suffix(State.COMPLETED))
            ? State.COMPLETED
            : written.endsWith(suffix(State.NOT_PLANNED)) ? State.NOT_PLANNED : State.OPEN;
    return IssueRef.parseField(written).map(ref -> new TaskIssueField(ref, agreed));
  }

  /** Writes the field unless it already has this value, and returns whether the plan changed. */
  static boolean record(
      PlanFile file, GitHubIssueClient issueApi, Task task, GitHubIssue issue, State agreed) {
    if (of(task)
        .filter(field -> field.refersTo(issueApi, issue) && field.lastSyncedState == agreed)
        .isPresent()) {
      return false;
    }
    String value = issueApi.address().issueUrl(issue.number()) + suffix(agreed);
    return !file.edit(
            files ->
                file.format()
                    .annotate(files, Map.of(task.id(), Map.of(TaskField.ISSUE, List.of(value)))))
        .isEmpty();
  }

  boolean refersTo(GitHubIssueClient issueApi, GitHubIssue issue) {
    return ref.number() == issue.number() && issueApi.contains(ref);
  }

  private static String suffix(State state) {
    return state == State.OPEN ? "" : " (" + state + ")";
  }
}
