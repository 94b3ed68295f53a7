package dev.tenon.delivery.feedback;

import static java.util.stream.Collectors.toSet;

import dev.tenon.delivery.feedback.PullRequestReader.Snapshot;
import dev.tenon.delivery.feedback.PushApprovalPrompt.Delivery;
import dev.tenon.delivery.finish.FeaturePullRequestUpdater;
import dev.tenon.feature.CommitWithPlanTrailers;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.github.GitHubReviewClient;
import dev.tenon.system.CrashPoint;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.verify.VerifyReport;
import dev.tenon.verification.verify.VerifyWorkflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the fixes, pushes them and posts the replies. It works out what remains to be done from
 * git, the plan and the markers in earlier replies, so it also completes an interrupted command.
 */
final class FeedbackPublisher {
  /** A verdict. It {@code fails} if something is broken, and not only untried. */
  @StoredAs("Verification")
  record Verification(boolean ready, boolean fails, List<String> reasons, String next) {}

  /**
   * What was sent to GitHub.
   *
   * @param pushed the pushed commit, or ""
   * @param withheld whether the push or the replies were not approved
   */
  @StoredAs("Publication")
  record Publication(
      @Nullable Verification verification,
      String pushed,
      List<FeedbackItem> replied,
      boolean withheld,
      List<String> notes) {}

  private final FeedbackSession session;
  private final WorkflowContext context;
  private final Repository repository;
  private final String key;
  private final List<String> notes = new ArrayList<>();

  /** All journal keys will start with {@code key}. */
  FeedbackPublisher(FeedbackSession session, String key) {
    this.session = session;
    this.context = session.context();
    this.repository = context.project().repository();
    this.key = key;
  }

  /**
   * {@code landed} says whether this round has landed a task, which is verified even if there is no
   * pull request.
   */
  Publication publish(boolean landed) {
    while (true) {
      Optional<Snapshot> pullRequest = session.reader().read();
      if (pullRequest.isEmpty()) {
        return new Publication(landed ? verify() : null, "", List.of(), false, notes);
      }
      Snapshot snapshot = pullRequest.get();
      Optional<Delivery> approved = context.history().findResult(key + "approved", Delivery.class);
      Verification verification = null;
      if (approved.isEmpty()) {
        boolean pushes = session.hasUnpushedFixes(snapshot);
        if (pushes) {
          session.bringIn(snapshot);
          verification = verify();
        }
        var proposed =
            new Delivery(
                pushes ? repository.requireHead() : "", FeedbackReply.dueFor(session.items()));
        if (!pushes && proposed.replies().isEmpty()) {
          return new Publication(null, "", List.of(), false, notes);
        }
        List<String> failures =
            verification != null && verification.fails ? verification.reasons : List.of();
        Optional<Delivery> answer =
            PushApprovalPrompt.ask(context, key + "push", snapshot, proposed, failures);
        if (answer.isEmpty()) {
          return refused(verification, failures);
        }
        var unused = context.flow().once(key + "approved", Delivery.class, answer::get);
        // The user may have taken a long time to answer, so read the pull request again.
        continue;
      }
      Delivery delivery = approved.get();
      if (!delivery.commit().isEmpty()
          && !repository.hasAncestor(snapshot.tip(), delivery.commit())) {
        if (!repository.hasAncestor(delivery.commit(), snapshot.tip())) {
          // Somebody has pushed since. The merged branch needs a new verification and a new
          // approval.
          context.history().forget(key + "approved");
          continue;
        }
        push(snapshot, delivery.commit());
      }
      boolean withheld =
          delivery.replies().isEmpty() && !FeedbackReply.dueFor(session.items()).isEmpty();
      reply(snapshot, delivery.replies());
      if (!delivery.commit().isEmpty()) {
        FeaturePullRequestUpdater.updateDescription(
            session.scope(), snapshot.connection().pulls(), snapshot.pull(), delivery.commit());
        verification = delivery.commit().equals(repository.requireHead()) ? verify() : null;
      }
      return new Publication(
          verification,
          delivery.commit(),
          delivery.replies().stream().flatMap(reply -> reply.items().stream()).toList(),
          withheld,
          notes);
    }
  }

  private Publication refused(@Nullable Verification verification, List<String> failures) {
    if (!failures.isEmpty()) {
      return new Publication(verification, "", List.of(), true, notes);
    }
    // The next command starts this round afresh, so that it also sees what was said meanwhile.
    context.history().forgetAll(key);
    throw new StopException(
        ErrorCode.NOT_APPROVED,
        "You did not approve, so nothing was pushed or posted. The commits stay on your branch.",
        "run the same command again when you are ready");
  }

  private void push(Snapshot snapshot, String commit) {
    // A pre-push hook often runs the tests.
    context.interruption().beforeLongWork();
    GitRemote remote = snapshot.connection().remote();
    context.listener().note("Pushing " + session.branch() + " to " + remote + ".");
    FeaturePullRequestUpdater.recordNewTip(session.scope(), session.branch(), commit);
    remote.push(context.project().environment(), repository, commit, session.branch());
    CrashPoint.haltIfSelected("feedback.pushed");
  }

  private void reply(Snapshot snapshot, List<FeedbackReply> replies) {
    Set<String> unanswered =
        session.items().stream().flatMap(item -> item.keys().stream()).collect(toSet());
    GitHubReviewClient reviews = snapshot.connection().reviews();
    for (FeedbackReply reply : replies) {
      if (reply.keys().stream().anyMatch(unanswered::contains)) {
        String body = reply.body(context.project().environment().secrets());
        if (reply.first().kind() == FeedbackItem.Kind.REVIEW) {
          reviews.comment(snapshot.pull().number(), body);
        } else if (!reviews.reply(reply.first().target(), body)) {
          notes.add(
              "The reply to "
                  + reply.first().label()
                  + " was added to your pending review. Others see it once you submit that review.");
        }
        CrashPoint.haltIfSelected("feedback.replied");
      }
    }
  }

  /**
   * Verifies the branch, unless it has a ready verdict. Returns null if the plan itself is not
   * finished yet.
   */
  private @Nullable Verification verify() {
    TargetFeature scope = session.scope();
    if (scope.plan().tasks().stream()
        .anyMatch(task -> !task.status().isClosed() && !task.isRepair())) {
      return null;
    }
    if (new VerificationVerdictStore(scope)
        .find("HEAD")
        .filter(VerificationVerdictStore.Verdict::ready)
        .isPresent()) {
      return new Verification(true, false, List.of(), "");
    }
    // The verification commits its notes, so the key names the last commit before those.
    String work = CommitWithPlanTrailers.lastBeforeNotes(repository, "HEAD").orElse("");
    return context
        .flow()
        .once(
            key + "verified-" + work,
            Verification.class,
            () -> {
              VerifyReport report =
                  VerifyWorkflow.verifyFollowUp(
                      scope,
                      session.arguments().options(),
                      session.tasks().feedbackOfDoneTasks(),
                      context);
              return new Verification(
                  report.ok(), report.hasFailures(), report.evidence().reasons(), report.next());
            });
  }
}
