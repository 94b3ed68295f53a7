package dev.tenon.verification.expectations;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Question;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.run.tests.ChangedTestExpectation;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;

/**
 * Checks a {@code tenon do} change that alters what the tests expect. That command has no
 * verification step, so the change lands only if the user accepts it. In an unattended run, one
 * model reviewer decides instead.
 */
public record DoCommandTestEditApproval(
    TargetFeature scope, String request, WorkflowContext context) implements PreLandingCheck {
  private static final String HOLD = "hold it back";
  private static final String LAND = "land it";

  @Override
  public Optional<AttemptFailure> examine(Submission submission) {
    List<ChangedTestExpectation> changes = submission.changedExpectations();
    if (changes.isEmpty()) {
      return Optional.empty();
    }
    var review = new TestExpectationReviewer(scope, submission.work());
    String key = "expectations-" + submission.key();
    String details = changes.stream().map(ChangedTestExpectation::details).collect(joining("\n"));
    if (context.responders().isUnattended()) {
      List<TestExpectationReviewer.Judgement> judgements =
          review.ask(context, "review-" + key, changes, request);
      for (ChangedTestExpectation change : changes) {
        // If there is no judgement, stop. The work may be correct, so it is kept and the attempt
        // does not count as failed.
        TestExpectationReviewer.Judgement judged =
            TestExpectationReviewer.findJudgement(change, judgements)
                .orElseThrow(
                    () ->
                        new StopException(
                            ErrorCode.REVIEW_INCOMPLETE,
                            "The change has not landed, because "
                                + change.describe()
                                + ", and no reviewer has judged that change.",
                            "run the same command again, or leave out --yes to decide yourself"));
        if (!judged.accepted()) {
          return Optional.of(
              AttemptFailure.failure(
                  "a reviewer rejected its change to what the tests expect: "
                      + Strings.oneLine(judged.reason()),
                  details));
        }
        context
            .listener()
            .note(
                "A reviewer accepted the change to what the tests expect: "
                    + Strings.oneLine(judged.reason()));
      }
      return Optional.empty();
    }
    String answer =
        context
            .flow()
            .ask(
                key,
                Question.personal(
                        changes.stream().map(review::evidence).collect(joining("\n\n"))
                            + "\n\nThis changes what the project's tests expect. Is that intended? You can also say what the agent should change.",
                        HOLD,
                        LAND)
                    .asApproval());
    if (answer.equals(LAND) || CommandApprovalPrompt.isYes(answer)) {
      return Optional.empty();
    }
    return Optional.of(
        answer.equals(HOLD) || CommandApprovalPrompt.isNo(answer)
            ? AttemptFailure.hopeless("you held back its change to what the tests expect", details)
            : AttemptFailure.failure("the user asked for changes: " + answer, details));
  }
}
