package dev.tenon.delivery.issues;

import dev.tenon.delivery.issues.IssueSyncReport.Change;
import dev.tenon.delivery.issues.IssueSyncReport.Entry;
import dev.tenon.github.GitHubIssue;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.system.CrashPoint;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Updates the issues of a plan in one pass, or only reports the changes in a dry run. It stores no
 * progress. If it is interrupted, the next pass works out from GitHub what is left to do.
 */
final class IssuePusher {
  private final IssueSyncContext issueSyncState;
  private final GitHubIssueClient issueApi;
  private final IssueSyncArguments request;
  private final boolean dryRun;
  private final Consumer<String> progress;
  private final TaskGraph graph;
  private final Set<String> notes;
  private final IssueDependencySync issueDependencySync;
  private final Map<String, GitHubIssue> issues = new HashMap<>();
  private final Map<String, Entry> entries = new HashMap<>();
  private @Nullable Set<String> knownLabels;
  private boolean planChanged;

  IssuePusher(
      IssueSyncContext issueSyncState,
      IssueSyncArguments request,
      boolean dryRun,
      Consumer<String> progress) {
    this.issueSyncState = issueSyncState;
    this.issueApi = issueSyncState.issueApi();
    this.request = request;
    this.dryRun = dryRun;
    this.progress = progress;
    this.graph = new TaskGraph(issueSyncState.plan());
    this.notes = new LinkedHashSet<>(issueSyncState.notes());
    this.issueDependencySync = new IssueDependencySync(issueApi, dryRun, notes::add);
  }

  IssueSyncReport run() {
    for (Task task : tasksInDependencyOrder()) {
      Optional<TaskIssueLink> link = issueSyncState.taskIssueMatcher().linkOf(task);
      if (link.isPresent()) {
        updateIssue(link.get());
      } else if (!task.status().isClosed()) {
        createIssue(task);
      }
    }
    List<Entry> inOrder =
        issueSyncState.plan().tasks().stream()
            .flatMap(task -> Optional.ofNullable(entries.get(task.id())).stream())
            .toList();
    String next =
        dryRun
            ? request.command("push", issueSyncState.file()) + (request.force() ? " --force" : "")
            : request.command("pull", issueSyncState.file());
    return new IssueSyncReport(
        IssueSyncReport.Direction.PUSH,
        issueSyncState,
        dryRun,
        inOrder,
        List.copyOf(notes),
        planChanged,
        next);
  }

  /** Orders tasks after their needs, because an issue can refer only to issues that exist. */
  private List<Task> tasksInDependencyOrder() {
    var ordered = new LinkedHashMap<String, Task>();
    var pending = new ArrayDeque<>(issueSyncState.plan().tasks());
    while (!pending.isEmpty()) {
      graph.needs(pending.element()).stream()
          .filter(need -> !ordered.containsKey(need.id()))
          .findFirst()
          .ifPresentOrElse(
              pending::push,
              () -> {
                Task task = pending.pop();
                ordered.putIfAbsent(task.id(), task);
              });
    }
    return List.copyOf(ordered.values());
  }

  private List<GitHubIssue> needs(Task task) {
    return graph.needs(task).stream()
        .flatMap(need -> Optional.ofNullable(issues.get(need.id())).stream())
        .distinct()
        .toList();
  }

  private void createIssue(Task task) {
    if (issueSyncState.taskIssueMatcher().hasUnmatchedIssue(task) && !request.force()) {
      notes.add(issueSyncState.taskIssueMatcher().explainUnmatchedIssue(task));
      return;
    }
    if (dryRun) {
      issues.put(task.id(), GitHubIssue.DRY_RUN_PLACEHOLDER);
      entries.put(task.id(), new Entry(task, 0, Change.CREATED, ""));
      return;
    }
    List<String> labels = issueSyncState.issueText().labels(task);
    List<GitHubIssue> needs = needs(task);
    createLabels(labels);
    GitHubIssue issue =
        issueApi.create(
            issueSyncState.issueText().title(task),
            IssueUpdate.initialBody(issueSyncState, task, needs).render(),
            labels);
    CrashPoint.haltIfSelected("github.created");
    progress.accept("Filed #" + issue.number() + " for " + task.id());
    issues.put(task.id(), issue);
    entries.put(task.id(), new Entry(task, issue.number(), Change.CREATED, ""));
    planChanged |= TaskIssueField.record(issueSyncState.file(), issueApi, task, issue, State.OPEN);
    CrashPoint.haltIfSelected("github.recorded");
    if (!labels.stream().allMatch(issue::hasLabel)) {
      notes.add(
          "GitHub dropped the labels, because setting them needs push access. Push again with that access to add them.");
    }
    issueDependencySync.sync(issue, needs, List.of());
  }

  private void updateIssue(TaskIssueLink link) {
    Task task = link.task();
    GitHubIssue issue = link.issue();
    issues.put(task.id(), issue);
    State state =
        link.changedSide() == TaskIssueLink.ChangedSide.IN_PLAN
            ? TaskIssueLink.stateOf(task)
            : null;
    if (link.changedSide() == TaskIssueLink.ChangedSide.ON_GITHUB) {
      notes.add(link.disagreement() + ". Pull to update the plan.");
    } else if (link.changedSide() == TaskIssueLink.ChangedSide.ON_BOTH) {
      notes.add(link.conflictMessage());
    }

    // An issue that is closed and stays closed is not edited.
    boolean live = issue.state() == State.OPEN || state != null;
    List<GitHubIssue> needs = needs(task);
    Optional<IssueBody> body = issueSyncState.taskIssueMatcher().body(issue);
    IssueUpdate issueUpdate =
        body.filter(own -> live)
            .map(own -> IssueUpdate.of(issueSyncState, link, own, needs, request.force()))
            .orElse(IssueUpdate.NONE);
    for (String part : issueUpdate.conflictingParts()) {
      notes.add(
          "The %s of #%d was edited both on GitHub and in the plan. GitHub's version is kept. Pass --force to replace it."
              .formatted(part, issue.number()));
    }

    // Update links and labels first, because the marker written afterwards records them as done.
    boolean relinked =
        live
            && issueDependencySync.sync(
                issue, needs, body.map(own -> own.marker().needs()).orElse(List.of()));
    if (!dryRun) {
      createLabels(issueUpdate.addedLabels());
      issueApi.relabel(issue, issueUpdate.addedLabels(), issueUpdate.removedLabels());
      State agreed = link.stateToRecord();
      if (issueUpdate.changesText() || state != null) {
        GitHubIssue changed =
            issueApi.update(issue, issueUpdate.title(), issueUpdate.body(), state);
        CrashPoint.haltIfSelected("github.updated");
        agreed = state == null ? agreed : changed.state();
      }
      planChanged |= TaskIssueField.record(issueSyncState.file(), issueApi, task, issue, agreed);
    }
    Change change =
        state != null
            ? state == State.OPEN ? Change.REOPENED : Change.CLOSED
            : relinked || issueUpdate.changesText() ? Change.UPDATED : Change.UNCHANGED;
    entries.put(task.id(), new Entry(task, issue.number(), change, ""));
  }

  private void createLabels(List<String> labels) {
    if (labels.isEmpty() || !issueApi.mayLabel()) {
      return;
    }
    if (knownLabels == null) {
      knownLabels = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      knownLabels.addAll(issueApi.labels());
    }
    for (String label : labels) {
      if (knownLabels.add(label)) {
        issueApi.createLabel(label, IssueContentBuilder.colour(label));
      }
    }
  }
}
