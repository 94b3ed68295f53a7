package dev.tenon.delivery.issues;

import dev.tenon.github.GitHubIssueClient;
import dev.tenon.model.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.InterruptFlag;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The current state of a plan and of a repository's issues, as read before a push or a pull. */
record IssueSyncContext(
    PlanFile file,
    Plan plan,
    GitHubIssueClient issueApi,
    IssueContentBuilder issueText,
    TaskIssueMatcher taskIssueMatcher) {
  static IssueSyncContext read(
      PlanFile file,
      IssueSyncArguments request,
      boolean writes,
      InterruptFlag interruption,
      Consumer<String> progress) {
    // Refuse an invalid plan. Tasks in a cycle cannot be filed in order, and a check that could not
    // be parsed would be skipped.
    Plan plan = file.requireValid(file.read());
    GitHubIssueClient issueApi =
        GitHubIssueClient.open(
            file.project().environment(),
            file.project().findRepository(),
            request.repository(),
            writes,
            interruption,
            progress);
    var issueText = new IssueContentBuilder(file, plan);
    return new IssueSyncContext(
        file,
        plan,
        issueApi,
        issueText,
        new TaskIssueMatcher(issueApi, file.id(plan), plan, issueText));
  }

  /** Returns the notes for the user that apply to both a push and a pull. */
  List<String> notes() {
    var notes = new ArrayList<String>();
    issueApi
        .movedFrom()
        .ifPresent(old -> notes.add(old + " has moved to " + issueApi.address() + "."));
    notes.addAll(taskIssueMatcher.unpairedIssueNotes());
    return notes;
  }
}
