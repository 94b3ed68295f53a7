package dev.tenon.delivery.issues;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.LandingBranchUpdater;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Files a plan's tasks as GitHub issues, after the user has confirmed the repository. */
public final class IssuePushWorkflow extends Workflow<IssueSyncArguments> {
  private static final String KEY = "confirm";

  /** Reports what a push would do. It opens no flow, because even a journal would write to disk. */
  public static Report preview(
      PlanFile file, IssueSyncArguments request, InterruptFlag interruption) {
    IssueSyncContext issueSyncState =
        IssueSyncContext.read(file, request, false, interruption, note -> {});
    return new IssuePusher(issueSyncState, request, true, note -> {}).run();
  }

  public IssuePushWorkflow() {
    super("github-push", IssueSyncArguments.class);
  }

  @Override
  public String subject(IssueSyncArguments request) {
    return request.plan().subject();
  }

  @Override
  public Report run(IssueSyncArguments request, WorkflowContext context) {
    PlanFile file = context.plan(request.plan());
    RecursionGuard.rejectPlanEdits(file.project());
    LandingBranchUpdater.recover(file.project());
    Consumer<String> progress = context.listener()::note;
    // Without a lock, pushes from two worktrees could both find an issue missing and file it.
    Path lock = file.project().recordsFolder().resolve("github.lock");
    try (ProcessLock unused = ProcessLock.tryAcquire(lock).orElseThrow(() -> busy(lock))) {
      IssueSyncContext issueSyncState =
          IssueSyncContext.read(file, request, true, context.interruption(), progress);
      confirm(context.session(), issueSyncState, request);
      return new IssuePusher(issueSyncState, request, false, progress).run();
    }
  }

  /** Asks the user to confirm the repository, once for each plan and repository. */
  private static void confirm(
      FlowSession session, IssueSyncContext issueSyncState, IssueSyncArguments request) {
    // Written as a shell comment, so that no command is approved along with it.
    String target =
        "# push "
            + issueSyncState.file().id(issueSyncState.plan())
            + " to "
            + issueSyncState.issueApi().address();
    List<ApprovedCommandStore.Item> item = List.of(new ApprovedCommandStore.Item("github", target));
    var approvals = new ApprovedCommandStore(issueSyncState.file().project());
    if (approvals.areApproved(item)) {
      return;
    }
    IssueSyncReport preview = new IssuePusher(issueSyncState, request, true, note -> {}).run();
    if (!preview.changesAnything()) {
      return;
    }
    Question question =
        Question.of(prompt(session, issueSyncState, preview), "yes", "no").asApproval();
    if (!CommandApprovalPrompt.confirm(session, KEY, question, "yes"::equals)) {
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "You did not confirm, so no issue was filed.",
          "name the right repository with --repo OWNER/NAME");
    }
    approvals.grant(item);
  }

  private static String prompt(
      FlowSession session, IssueSyncContext issueSyncState, IssueSyncReport preview) {
    GitHubIssueClient issueApi = issueSyncState.issueApi();
    return "Tenon would push "
        + issueSyncState.file().name()
        + " to the issues of "
        + issueApi.address()
        + (issueApi.isPublic() ? ", which is public" : "")
        + ": "
        + preview.summary()
        + "."
        + issueApi.movedFrom().map(old -> " " + old + " has moved there.").orElse("")
        + (issueApi.isTemplate() ? " That repository is a template, so it may not be yours." : "")
        + session.responders().relayLine()
        + "\nIs that the right repository? Answer yes or no.";
  }

  private static StopException busy(Path lock) {
    return new StopException(
        ErrorCode.LOCKED,
        "Another push is in progress, started by " + ProcessLock.describeHolder(lock) + ".",
        "run the same command again when that push has ended");
  }
}
