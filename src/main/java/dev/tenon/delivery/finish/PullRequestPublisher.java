package dev.tenon.delivery.finish;

import dev.tenon.delivery.issues.IssueTextEscaper;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.git.GitRemote;
import dev.tenon.github.GitHubIssueClient;
import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.github.GitHubPullRequestClient.PullRequest;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;

/**
 * Pushes a feature's branch, and opens or updates its pull request. Tenon keeps no record of the
 * pull request, and looks it up on GitHub each time.
 */
final class PullRequestPublisher {
  private static final String KEY = "push";

  private final FeatureAndBaseBranches branchState;
  private final WorkflowContext context;
  private final GitRemote remote;
  private final GitHubPullRequestClient pulls;
  private final String head;

  /** Checks that a pull request is possible, and asks the user to confirm the target repository. */
  PullRequestPublisher(
      FeatureAndBaseBranches branchState, FinishCommandArguments request, WorkflowContext context) {
    this.branchState = branchState;
    this.context = context;
    this.remote = GitRemote.forBranch(branchState.repository(), branchState.branch());
    this.pulls =
        new GitHubPullRequestClient(
            branchState.project().environment(),
            branchState.repository(),
            request.repository(),
            context.interruption(),
            context.listener()::note);
    this.head = pulls.qualifiedBranch(remote.url(), branchState.branch());
    pulls
        .findByHead(head)
        .filter(pull -> !pull.open() && pull.merged().isEmpty())
        .ifPresent(
            closed -> {
              throw new StopException(
                  ErrorCode.PULL_CLOSED,
                  "The pull request of " + branchState.branch() + " was closed: " + closed.url(),
                  "reopen it, or rename the branch to get a new pull request, then run the same command again");
            });
    confirm(request.way() != null);
  }

  static void requireBranch(FeatureAndBaseBranches branchState) {
    if (branchState.isOnBase()) {
      throw new InputException(
          ErrorCode.NO_BRANCH,
          "the work was done on "
              + branchState.base()
              + " itself, so there is no branch for a pull request",
          "make a branch with `git switch -c NAME` for the pull request, or pass --push instead of --pr");
    }
  }

  /**
   * Asks the user to confirm the push. Unless a flag asked for the pull request, a person must
   * answer, because neither a config file nor {@code --yes} alone may cause a push.
   */
  private void confirm(boolean byFlag) {
    GitHubIssueClient target = pulls.repository();
    // Written as a shell comment, so that no command is approved along with it.
    List<ApprovedCommandStore.Item> item =
        List.of(
            new ApprovedCommandStore.Item(
                "github", "# pull requests from " + remote + " to " + target.address()));
    var approvals = new ApprovedCommandStore(branchState.project());
    if (byFlag && approvals.areApproved(item)) {
      return;
    }
    String prompt =
        "Tenon would push "
            + branchState.branch()
            + " to "
            + remote
            + ", and open a pull request into "
            + branchState.base()
            + " of "
            + target.address()
            + (target.isPublic() ? ", which is public." : ".")
            + (target.isTemplate() ? " That repository is a template, so it may not be yours." : "")
            + context.responders().relayLine()
            + "\nGo ahead? Answer yes or no.";
    Question question =
        byFlag
            ? Question.of(prompt, "yes", "no").asApproval()
            : Question.personal(prompt, "yes", "no").asApproval();
    if (!CommandApprovalPrompt.confirm(
        context.session(), KEY, question, CommandApprovalPrompt::isYes)) {
      context.history().forget(FinishWorkflow.WAY);
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "You did not confirm, so nothing was pushed.",
          "name the right repository with --repo OWNER/NAME, or pass --merge or --keep");
    }
    approvals.grant(item);
  }

  void open(String tip, FinishPermission finishPermission, FinishReport report) {
    Optional<PullRequest> latest = pulls.findByHead(head);

    if (latest.isPresent() && latest.get().merged().equals(tip)) {
      report.pull =
          new FinishReport.PullRequestOutcome(latest.get().number(), latest.get().url(), "merged");
      return;
    }
    context.listener().note("Pushing " + branchState.branch() + " to " + remote + ".");
    remote.push(
        branchState.project().environment(), branchState.repository(), tip, branchState.branch());
    report.pushed = branchState.branch() + " to " + remote;
    CrashPoint.haltIfSelected("finish.pushed");
    String evidence =
        new PullRequestBodyBuilder(branchState.scope(), tip, branchState.base())
            .render(finishPermission, pulls.repository().address(), report.requirementConflicts);
    PullRequest pull = latest.filter(PullRequest::open).orElse(null);
    String change = "opened";
    if (pull == null) {
      pull =
          pulls.create(
              head,
              branchState.base(),
              IssueTextEscaper.title(
                  Strings.head(Strings.oneLine(branchState.scope().title()), 200)),
              evidence);
    } else {
      String body = PullRequestBodyBuilder.mergeInto(pull.body(), evidence);
      change = body.equals(pull.body()) ? "unchanged" : "updated";
      pull = body.equals(pull.body()) ? pull : pulls.updateBody(pull, body);
    }
    if (!pull.base().equals(branchState.base())) {
      report.notes.add(
          "The pull request goes into " + pull.base() + ", not " + branchState.base() + ".");
    }
    report.pull = new FinishReport.PullRequestOutcome(pull.number(), pull.url(), change);
  }
}
