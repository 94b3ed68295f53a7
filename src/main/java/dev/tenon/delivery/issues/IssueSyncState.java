package dev.tenon.delivery.issues;

import dev.tenon.github.IssueApi;
import dev.tenon.model.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.Interruption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A plan and a repository as they are now, from which a push or a pull starts. */
record IssueSyncState(
    PlanFile file,
    Plan plan,
    IssueApi issueApi,
    IssueText issueText,
    TaskIssueMatcher taskIssueMatcher) {
  static IssueSyncState read(
      PlanFile file,
      IssueSyncRequest request,
      boolean writes,
      Interruption interruption,
      Consumer<String> progress) {
    // A cycle cannot be filed, and a check that could not be read would pass by being absent.
    Plan plan = file.requireValid(file.read());
    IssueApi issueApi =
        IssueApi.open(
            file.project().environment(),
            file.project().findRepository(),
            request.repository(),
            writes,
            interruption,
            progress);
    var issueText = new IssueText(file, plan);
    return new IssueSyncState(
        file,
        plan,
        issueApi,
        issueText,
        new TaskIssueMatcher(issueApi, file.id(plan), plan, issueText));
  }

  /** What the user should hear, whichever way the news goes. */
  List<String> notes() {
    var notes = new ArrayList<String>();
    issueApi
        .movedFrom()
        .ifPresent(old -> notes.add(old + " has moved to " + issueApi.address() + "."));
    notes.addAll(taskIssueMatcher.leftOver());
    return notes;
  }
}
