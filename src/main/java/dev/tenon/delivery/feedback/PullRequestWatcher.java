package dev.tenon.delivery.feedback;

import dev.tenon.delivery.feedback.PullRequestReader.Snapshot;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.github.GitHubCheckClient;
import dev.tenon.github.GitHubCheckClient.Check;
import dev.tenon.github.GitHubPullRequestClient;
import dev.tenon.system.Durations;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Waits until a pull request's checks have ended, or until there is something else to act on. */
final class PullRequestWatcher {
  // GitHub lists a commit's checks only some time after the push, and never says that there will be
  // none.
  private static final int POLLS_FOR_MISSING_CHECKS = 4;

  private final FeedbackSession session;
  private final FeedbackArguments.Watch limits;
  private final Set<String> seenChecks = new HashSet<>();

  PullRequestWatcher(FeedbackSession session, FeedbackArguments.Watch limits) {
    this.session = session;
    this.limits = limits;
  }

  /** Waits, and returns whether there is work for another round. */
  boolean awaitWork(boolean withDeclined) {
    WorkflowContext context = session.context();
    String announced = "";
    for (long polls = 0; ; polls++) {
      Snapshot snapshot = session.reader().read().orElse(null);
      if (snapshot == null) {
        requireMerged();
        return false;
      }
      List<FeedbackItem> items = session.items();
      List<FeedbackItem> offered = session.offered(items, withDeclined);
      List<String> names = snapshot.checks().stream().map(Check::name).toList();
      boolean mayStart =
          polls < POLLS_FOR_MISSING_CHECKS && (names.isEmpty() || !names.containsAll(seenChecks));
      // A workflow that waits has a name of its own only until its jobs appear.
      snapshot.checks().stream()
          .filter(check -> check.state() != GitHubCheckClient.State.PENDING)
          .map(Check::name)
          .forEach(seenChecks::add);
      // A failed check waits for the others, so that one round can fix them all.
      if (offered.stream().anyMatch(item -> item.kind() != FeedbackItem.Kind.CHECK)
          || !FeedbackReply.dueFor(items).isEmpty()
          || session.hasUnpushedFixes(snapshot)) {
        return true;
      }
      List<String> pending = snapshot.checkNames(GitHubCheckClient.State.PENDING);
      boolean timedOut = polls * limits.intervalMillis() >= limits.timeoutMillis();
      if (timedOut && !pending.isEmpty() && offered.isEmpty()) {
        throw new StopException(
            ErrorCode.CHECKS_PENDING,
            "After "
                + Durations.format(Duration.ofMillis(limits.timeoutMillis()))
                + ", these checks have not finished: "
                + Strings.list(pending)
                + ".",
            "run the same command again to keep waiting, or allow more time with --ci-timeout");
      }
      if (timedOut || (pending.isEmpty() && !mayStart)) {
        return !offered.isEmpty();
      }
      context.interruption().beforeLongWork();
      String waiting =
          "Waiting for "
              + (pending.isEmpty() ? "checks to start" : Strings.list(pending))
              + " on "
              + CommitIdAbbreviator.forDisplay(snapshot.tip())
              + ".";
      if (!waiting.equals(announced)) {
        context.listener().note(waiting);
        announced = waiting;
      }
      context.interruption().sleepUnlessRequested(Duration.ofMillis(limits.intervalMillis()));
    }
  }

  private void requireMerged() {
    GitHubPullRequestClient.PullRequest pull =
        session
            .reader()
            .pull()
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.NO_PULL_REQUEST,
                        session.branch() + " has no pull request to watch",
                        "open one with `tenon finish --pr`, or name its repository with --repo OWNER/NAME"));
    if (pull.merged().isEmpty()) {
      throw new StopException(
          ErrorCode.PULL_CLOSED,
          "The pull request of " + session.branch() + " was closed: " + pull.url(),
          "reopen it, then run the same command again");
    }
  }
}
