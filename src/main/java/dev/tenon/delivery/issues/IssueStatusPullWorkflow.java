package dev.tenon.delivery.issues;

import dev.tenon.delivery.issues.IssueSyncReport.Change;
import dev.tenon.delivery.issues.IssueSyncReport.Entry;
import dev.tenon.github.GitHubIssue.State;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.planning.task.CheckoutTaskCheckRunner;
import dev.tenon.planning.task.TaskEditor;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Updates the plan for issues that were closed or reopened on GitHub. A closed issue is no proof of
 * work, so a task is ticked only if its checks pass.
 */
public final class IssueStatusPullWorkflow extends Workflow<IssueSyncArguments> {
  /** Says what a pull would do. It runs no check and opens no flow. */
  public static Report preview(
      PlanFile file, IssueSyncArguments request, InterruptFlag interruption) {
    IssueSyncContext issueSyncState =
        IssueSyncContext.read(file, request, false, interruption, note -> {});
    var entries = new ArrayList<Entry>();
    for (TaskIssueLink link : links(issueSyncState)) {
      entries.add(
          entry(link, change(link), change(link) == Change.DONE ? "if its checks pass" : ""));
    }
    return report(issueSyncState, true, entries, false, request.command("pull", file));
  }

  public IssueStatusPullWorkflow() {
    super("github-pull", IssueSyncArguments.class);
  }

  @Override
  public String subject(IssueSyncArguments request) {
    return request.plan().subject();
  }

  @Override
  public Report run(IssueSyncArguments request, WorkflowContext context) {
    PlanFile file = context.plan(request.plan());
    var editor = new TaskEditor(file);
    LandingBranchUpdater.recover(file.project());
    IssueSyncContext issueSyncState =
        IssueSyncContext.read(
            file, request, false, context.interruption(), context.listener()::note);
    List<TaskIssueLink> links = links(issueSyncState);
    // Ask for approval before any change, so that a pull that must wait has changed nothing.
    List<Task> claimed =
        links.stream()
            .filter(link -> change(link) == Change.DONE)
            .map(TaskIssueLink::task)
            .toList();
    var checks = new CheckoutTaskCheckRunner(file, claimed, request.timeoutMillis(), context);

    var entries = new ArrayList<Entry>();
    boolean planChanged = false;
    for (TaskIssueLink link : links) {
      Entry entry = apply(link, checks, editor);
      boolean applied = entry.change() != Change.UNCHANGED && entry.change() != Change.FAILED;
      State agreed = applied ? link.issue().state() : link.stateToRecord();
      planChanged |=
          TaskIssueField.record(file, issueSyncState.issueApi(), link.task(), link.issue(), agreed)
              || applied;
      entries.add(entry);
    }
    return report(
        issueSyncState, false, entries, planChanged, next(issueSyncState, request, entries));
  }

  private static List<TaskIssueLink> links(IssueSyncContext issueSyncState) {
    return issueSyncState.plan().tasks().stream()
        .flatMap(task -> issueSyncState.taskIssueMatcher().linkOf(task).stream())
        .toList();
  }

  private static Change change(TaskIssueLink link) {
    if (link.changedSide() != TaskIssueLink.ChangedSide.ON_GITHUB) {
      return Change.UNCHANGED;
    }
    return switch (link.issue().state()) {
      case OPEN -> Change.REOPENED;
      case NOT_PLANNED -> Change.CANCELLED;
      case COMPLETED -> link.task().checks().isEmpty() ? Change.UNCHECKED : Change.DONE;
    };
  }

  private static Entry apply(
      TaskIssueLink link, CheckoutTaskCheckRunner checks, TaskEditor editor) {
    Change change = change(link);
    if (change == Change.UNCHANGED) {
      return entry(link, change, "");
    }
    Optional<CheckoutTaskCheckRunner.Failure> failure =
        change == Change.DONE ? checks.run(link.task()) : Optional.empty();
    if (failure.isPresent()) {
      String output = Strings.tail(failure.get().result().output(), 1000);
      return entry(
          link, Change.FAILED, ("Not ticked: " + failure.get().reason() + "\n" + output).strip());
    }
    String id = link.task().id();
    if (link.issue().state() == State.COMPLETED) {
      Optional<String> changed = editor.tickIfUnchanged(link.task());
      if (changed.isPresent()) {
        return entry(link, Change.FAILED, "Not ticked: " + changed.get());
      }
    } else {
      var unused =
          change == Change.REOPENED
              ? editor.changeStatus(id, TaskStatus.TODO, null)
              : editor.changeStatus(
                  id, TaskStatus.CANCELLED, "its issue was closed as not planned");
    }
    CrashPoint.haltIfSelected("github.marked");
    return entry(link, change, change == Change.UNCHECKED ? "Ticked, but it has no check" : "");
  }

  private static Entry entry(TaskIssueLink link, Change change, String detail) {
    return new Entry(link.task(), link.issue().number(), change, detail);
  }

  private static String next(
      IssueSyncContext issueSyncState, IssueSyncArguments request, List<Entry> entries) {
    if (entries.stream().anyMatch(entry -> entry.change() == Change.FAILED)) {
      return request.command("pull", issueSyncState.file());
    }
    return entries.isEmpty()
            || links(issueSyncState).stream()
                .anyMatch(link -> link.changedSide() == TaskIssueLink.ChangedSide.IN_PLAN)
        ? request.command("push", issueSyncState.file())
        : "tenon status " + issueSyncState.file().argument();
  }

  private static Report report(
      IssueSyncContext issueSyncState,
      boolean dryRun,
      List<Entry> entries,
      boolean planChanged,
      String next) {
    var notes = new ArrayList<>(issueSyncState.notes());
    for (TaskIssueLink link : links(issueSyncState)) {
      if (link.changedSide() == TaskIssueLink.ChangedSide.IN_PLAN) {
        notes.add(link.disagreement() + ". Push to update GitHub.");
      } else if (link.changedSide() == TaskIssueLink.ChangedSide.ON_BOTH) {
        notes.add(link.conflictMessage());
      }
    }
    issueSyncState.plan().tasks().stream()
        .filter(
            task ->
                !task.status().isClosed()
                    && issueSyncState.taskIssueMatcher().hasUnmatchedIssue(task))
        .forEach(task -> notes.add(issueSyncState.taskIssueMatcher().explainUnmatchedIssue(task)));
    if (entries.stream().anyMatch(entry -> entry.change() == Change.FAILED)) {
      notes.add(
          "Bring the work into this checkout, or tick the task without its checks with `tenon task done --force`.");
    }
    if (entries.isEmpty()) {
      notes.add("No task of this plan has an issue in that repository.");
    }
    return new IssueSyncReport(
        IssueSyncReport.Direction.PULL, issueSyncState, dryRun, entries, notes, planChanged, next);
  }
}
