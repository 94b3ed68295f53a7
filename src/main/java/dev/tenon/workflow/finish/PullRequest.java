package dev.tenon.workflow.finish;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.git.Remote;
import dev.tenon.github.PullRequests;
import dev.tenon.github.PullRequests.Pull;
import dev.tenon.github.Tracker;
import dev.tenon.os.CrashPoint;
import dev.tenon.os.InputException;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.github.Inert;
import java.util.List;
import java.util.Optional;

/** Pushes a feature's branch and gives it one pull request. GitHub is the only record of that. */
final class PullRequest {
  private static final String KEY = "push";

  private final Work work;
  private final Workbench bench;
  private final Remote remote;
  private final PullRequests pulls;
  private final String head;

  /**
   * Finds out before anything is changed whether it can be done, and has the user confirm where.
   */
  PullRequest(Work work, FinishRequest request, Workbench bench) {
    this.work = work;
    this.bench = bench;
    this.remote = Remote.of(work.repository(), work.branch());
    this.pulls =
        new PullRequests(
            work.project().environment(),
            work.repository(),
            request.repository(),
            bench.interruption(),
            bench.listener()::note);
    this.head = pulls.head(remote.url(), work.branch());
    pulls
        .of(head)
        .filter(pull -> !pull.open() && pull.merged().isEmpty())
        .ifPresent(
            closed -> {
              throw new StopException(
                  "pull-closed",
                  "The pull request of " + work.branch() + " was closed: " + closed.url(),
                  "reopen it, or rename the branch for a new one; then give the same command");
            });
    confirm(request.way() != null);
  }

  static void requireBranch(Work work) {
    if (work.isOnBase()) {
      throw new InputException(
          "no-branch",
          "the work was done on " + work.base() + " itself, so there is nothing to pull from",
          "make a branch with `git switch -c NAME` for the pull request, or pass --push in place of --pr");
    }
  }

  /**
   * A config file cannot ask for a push in the user's name, and neither can {@code --yes} alone.
   */
  private void confirm(boolean byFlag) {
    Flow flow = bench.flow();
    Tracker target = pulls.repository();
    // Written as a shell comment, so that no command is approved along with it.
    List<Approvals.Item> item =
        List.of(
            new Approvals.Item(
                "github", "# pull requests from " + remote + " to " + target.address()));
    var approvals = new Approvals(work.project());
    if (byFlag && approvals.missing(item).isEmpty()) {
      return;
    }
    String prompt =
        "Tenon would push "
            + work.branch()
            + " to "
            + remote
            + ", and open a pull request into "
            + work.base()
            + " of "
            + target.address()
            + (target.isPublic() ? ", which is public." : ".")
            + (target.isTemplate() ? " That repository is a template, so it may not be yours." : "")
            + (flow.isHosted() ? "\nPut this to your user, and reply with their answer." : "")
            + "\nGo ahead? Answer yes or no.";
    Question question =
        byFlag ? Question.of(prompt, "yes", "no") : Question.personal(prompt, "yes", "no");
    for (String answer = flow.ask(KEY, question);
        !Approval.isYes(answer);
        answer = flow.ask(KEY, question)) {
      flow.forget(KEY);
      if (Approval.opensWithNo(answer)) {
        flow.forget(FinishWorkflow.WAY);
        throw new StopException(
            "not-approved",
            "Not confirmed, so nothing was pushed.",
            "name the right repository with --repo OWNER/NAME, or pass --merge or --keep");
      }
    }
    approvals.grant(item);
  }

  void open(String tip, Clearance clearance, FinishReport report) {
    Optional<Pull> latest = pulls.of(head);

    if (latest.isPresent() && latest.get().merged().equals(tip)) {
      report.pull = new FinishReport.Pull(latest.get().number(), latest.get().url(), "merged");
      return;
    }
    bench.listener().note("Pushing " + work.branch() + " to " + remote + ".");
    remote.push(work.project().environment(), work.repository(), tip, work.branch());
    report.pushed = work.branch() + " to " + remote;
    CrashPoint.pass("finish.pushed");
    String evidence =
        PullDescription.of(work, clearance, pulls.repository().address(), report.clashes);
    Pull pull = latest.filter(Pull::open).orElse(null);
    String change = "opened";
    if (pull == null) {
      pull =
          pulls.create(
              head,
              work.base(),
              Inert.title(Words.head(Words.oneLine(work.subject().title()), 200)),
              evidence);
    } else {
      String body = PullDescription.into(pull.body(), evidence);
      change = body.equals(pull.body()) ? "unchanged" : "updated";
      pull = body.equals(pull.body()) ? pull : pulls.describe(pull, body);
    }
    if (!pull.base().equals(work.base())) {
      report.notes.add("The pull request goes into " + pull.base() + ", not " + work.base() + ".");
    }
    report.pull = new FinishReport.Pull(pull.number(), pull.url(), change);
  }
}
