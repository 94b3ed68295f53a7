package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.github.IssueApi;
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
 * Pairs a plan's tasks with a repository's issues: by the {@code issue} field, else by the marker.
 * It reads the whole list of issues, since GitHub's search lags behind what has been filed.
 */
final class TaskIssueMatcher {
  private final IssueApi issueApi;
  private final Plan plan;
  private final IssueText issueText;
  private final Map<Long, GitHubIssue> issues = new LinkedHashMap<>();
  private final Map<Long, IssueBody> bodies = new LinkedHashMap<>();
  private final Map<String, TaskIssueLink> byTask = new HashMap<>();
  private final Map<Long, Task> byIssue = new HashMap<>();

  TaskIssueMatcher(IssueApi issueApi, String planId, Plan plan, IssueText issueText) {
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
    // A task that was copied has its original's field, so the one that the marker names goes first.
    for (Task task : plan.tasks()) {
      named(task).filter(issue -> isMarked(issue, task.id())).ifPresent(issue -> pair(task, issue));
    }
    plan.tasks().forEach(task -> named(task).ifPresent(issue -> pair(task, issue)));
    plan.tasks().forEach(task -> pairByMarker(task, task.id()));
    plan.tasks().forEach(task -> task.all(TaskField.WAS).forEach(id -> pairByMarker(task, id)));
  }

  Optional<TaskIssueLink> of(Task task) {
    return Optional.ofNullable(byTask.get(task.id()));
  }

  /** Empty for an issue that is a person's or another plan's, whose text is not this plan's. */
  Optional<IssueBody> body(GitHubIssue issue) {
    return Optional.ofNullable(bodies.get(issue.number()));
  }

  /** Whether the task names an issue that cannot be its issue here. */
  boolean isStray(Task task) {
    return of(task).isEmpty() && task.get(TaskField.ISSUE).isPresent();
  }

  String whyStray(Task task) {
    Task other = number(task).map(byIssue::get).orElse(null);
    return task.id()
        + " names "
        + task.get(TaskField.ISSUE).orElse("")
        + (other != null
            ? ", which is the issue of " + other.id()
            : number(task).isPresent()
                ? ", which was deleted or transferred, or is no issue"
                : ", which is not in " + issueApi.address())
        + ". To file it anew, take out its `issue` field or push with --force.";
  }

  /** Notes on the open issues that claim to be of this plan, and that no task has. */
  List<String> leftOver() {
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
                        : "#%d is for %s, which has left the plan. Close it if it is not wanted."
                            .formatted(number, id));
          }
        });
    return notes;
  }

  private Optional<Long> number(Task task) {
    return IssueField.of(task)
        .map(IssueField::ref)
        .filter(issueApi::holds)
        .map(ref -> ref.number());
  }

  private Optional<GitHubIssue> named(Task task) {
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
        // A closed issue of another title is from an earlier plan that had the same path and ids.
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

  // By number alone, since the field may have a name that the repository has moved from.
  private static boolean wasNamed(Task task, GitHubIssue issue) {
    return IssueField.of(task).filter(field -> field.ref().number() == issue.number()).isPresent();
  }

  // Anyone may file an issue with a marker in it, and would then decide when the task is closed.
  private boolean isTrusted(GitHubIssue issue) {
    return issue.byInsider() || issue.hasLabel(IssueText.OWN_LABEL) || issueApi.isOwn(issue);
  }

  private void pair(Task task, GitHubIssue issue) {
    if (byTask.containsKey(task.id()) || byIssue.containsKey(issue.number())) {
      return;
    }
    body(issue)
        .ifPresent(
            body -> FormatVersion.require(String.valueOf(body.marker().version()), issue.url(), 1));
    // With no record, an issue was open when it was filed; one that was reopened has the last word.
    State agreed =
        IssueField.of(task)
            .filter(field -> wasNamed(task, issue))
            .map(IssueField::agreed)
            .orElse(issue.reopened() ? TaskIssueLink.stateOf(task) : State.OPEN);
    byTask.put(task.id(), new TaskIssueLink(task, issue, agreed));
    byIssue.put(issue.number(), task);
  }
}
