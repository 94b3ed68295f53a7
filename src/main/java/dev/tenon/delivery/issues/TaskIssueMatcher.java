package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.FormatVersion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Pairs a plan's tasks with a repository's issues, by the task's {@code issue} field or else by the
 * issue's marker. It lists all issues, because GitHub's search can miss newly filed ones.
 */
final class TaskIssueMatcher {
  private final GitHubIssueClient issueApi;
  private final Plan plan;
  private final IssueContentBuilder issueText;
  private final Map<Long, GitHubIssue> issues = new LinkedHashMap<>();
  private final Map<Long, IssueBody> bodies = new LinkedHashMap<>();
  private final Map<String, TaskIssueLink> byTask = new HashMap<>();
  private final Map<Long, Task> byIssue = new HashMap<>();

  TaskIssueMatcher(
      GitHubIssueClient issueApi, String planId, Plan plan, IssueContentBuilder issueText) {
    this.issueApi = issueApi;
    this.plan = plan;
    this.issueText = issueText;
    issueApi.issues().forEach(issue -> issues.put(issue.number(), issue));
    for (Task task : plan.tasks()) {
      number(task)
          .filter(number -> !issues.containsKey(number))
          .flatMap(issueApi::issue)
          .ifPresent(issue -> issues.put(issue.number(), issue));
    }
    for (GitHubIssue issue : issues.values()) {
      IssueBody.parse(issue.body())
          .filter(body -> body.marker().plan().equals(planId))
          .ifPresent(body -> bodies.put(issue.number(), body));
    }
    // A copied task has the same field as its original, so first pair the task
    // that the marker names.
    for (Task task : plan.tasks()) {
      issueInField(task)
          .filter(issue -> isMarked(issue, task.id()))
          .ifPresent(issue -> pair(task, issue));
    }
    plan.tasks().forEach(task -> issueInField(task).ifPresent(issue -> pair(task, issue)));
    plan.tasks().forEach(task -> pairByMarker(task, task.id()));
    plan.tasks().forEach(task -> task.all(TaskField.WAS).forEach(id -> pairByMarker(task, id)));
  }

  Optional<TaskIssueLink> linkOf(Task task) {
    return Optional.ofNullable(byTask.get(task.id()));
  }

  /** Returns the parsed body, or empty if the issue has no marker of this plan. */
  Optional<IssueBody> body(GitHubIssue issue) {
    return Optional.ofNullable(bodies.get(issue.number()));
  }

  /** Whether the task has an {@code issue} field, but could not be paired with an issue. */
  boolean hasUnmatchedIssue(Task task) {
    return linkOf(task).isEmpty() && task.get(TaskField.ISSUE).isPresent();
  }

  String explainUnmatchedIssue(Task task) {
    Task other = number(task).map(byIssue::get).orElse(null);
    return task.id()
        + " names "
        + task.get(TaskField.ISSUE).orElse("")
        + (other != null
            ? ", which is the issue of " + other.id()
            : number(task).isPresent()
                ? ", which was deleted or transferred, or is not an issue"
                : ", which is not in " + issueApi.address())
        + ". To file it again, remove its `issue` field or push with --force.";
  }

  /** Returns a note for each open issue that has this plan's marker but is paired with no task. */
  List<String> unpairedIssueNotes() {
    var notes = new ArrayList<String>();
    bodies.forEach(
        (number, body) -> {
          GitHubIssue issue = issues.get(number);
          if (issue != null && issue.state() == State.OPEN && !byIssue.containsKey(number)) {
            String id = body.marker().task();
            notes.add(
                !isTrusted(issue)
                    ? "#%d has this plan's marker, but its author is an outsider, so it is ignored."
                        .formatted(number)
                    : plan.task(id).isPresent()
                        ? "#%d is a second issue for %s. Close it.".formatted(number, id)
                        : "#%d is for %s, which is no longer in the plan. Close it if it is not wanted."
                            .formatted(number, id));
          }
        });
    return notes;
  }

  private Optional<Long> number(Task task) {
    return TaskIssueField.of(task)
        .map(TaskIssueField::ref)
        .filter(issueApi::contains)
        .map(ref -> ref.number());
  }

  private Optional<GitHubIssue> issueInField(Task task) {
    return number(task).map(issues::get);
  }

  private boolean isMarked(GitHubIssue issue, String id) {
    return body(issue).filter(body -> body.marker().task().equalsIgnoreCase(id)).isPresent();
  }

  private void pairByMarker(Task task, String id) {
    if (byTask.containsKey(task.id())) {
      return;
    }
    bodies.keySet().stream()
        .flatMap(number -> Optional.ofNullable(issues.get(number)).stream())
        .filter(issue -> isMarked(issue, id) && !byIssue.containsKey(issue.number()))
        // A closed issue with a different title is from an earlier plan with the same path and ids.
        .filter(
            issue ->
                issue.state() == State.OPEN || hasTitleOf(task, issue) || wasNamed(task, issue))
        .filter(this::isTrusted)
        .min(
            Comparator.comparing((GitHubIssue issue) -> !hasTitleOf(task, issue))
                .thenComparing(GitHubIssue::number))
        .ifPresent(issue -> pair(task, issue));
  }

  private boolean hasTitleOf(Task task, GitHubIssue issue) {
    String title = IssueMarker.digest(issueText.title(task));
    return body(issue).filter(body -> body.marker().title().equals(title)).isPresent();
  }

  // Compares only the number, because the field may have the repository's former name.
  private static boolean wasNamed(Task task, GitHubIssue issue) {
    return TaskIssueField.of(task)
        .filter(field -> field.ref().number() == issue.number())
        .isPresent();
  }

  // Anyone can file an issue that contains a marker. An outsider must not be able to control a
  // task's status that way.
  private boolean isTrusted(GitHubIssue issue) {
    return issue.byInsider()
        || issue.hasLabel(IssueContentBuilder.OWN_LABEL)
        || issueApi.isByTokenUser(issue);
  }

  private void pair(Task task, GitHubIssue issue) {
    if (byTask.containsKey(task.id()) || byIssue.containsKey(issue.number())) {
      return;
    }
    body(issue)
        .ifPresent(
            body -> FormatVersion.require(String.valueOf(body.marker().version()), issue.url(), 1));
    // Without a recorded state, assume that the issue was open, as it was when filed. If it has
    // been reopened, assume the task's state, so that GitHub's state wins.
    State agreed =
        TaskIssueField.of(task)
            .filter(field -> wasNamed(task, issue))
            .map(TaskIssueField::lastSyncedState)
            .orElse(issue.reopened() ? TaskIssueLink.stateOf(task) : State.OPEN);
    byTask.put(task.id(), new TaskIssueLink(task, issue, agreed));
    byIssue.put(issue.number(), task);
  }
}
