package dev.tenon.verification.review;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.Flow;
import dev.tenon.flow.ReadOnlyFlowJournal;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.verification.expectations.TestExpectationReviewer;
import dev.tenon.verification.findings.ChunkedReviewDiff;
import dev.tenon.verification.findings.FaultLessonRecorder;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.verification.findings.ReviewFinding;
import dev.tenon.verification.findings.ReviewPanel;
import dev.tenon.verification.findings.ReviewPanelResult;
import dev.tenon.verification.findings.ReviewRound;
import dev.tenon.verification.findings.ReviewerContext;
import dev.tenon.verification.findings.ReviewerSelection;
import dev.tenon.verification.findings.SelfReviewLog;
import dev.tenon.verification.repair.RepairTaskRunner;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Has specialists review some changes, records their findings, and fixes them if asked to. */
public final class ReviewWorkflow extends Workflow<ReviewWorkflow.Input> {
  private static final String OF_REPAIRS = "review-again";

  /**
   * What to review, and what to do with the findings.
   *
   * @param words the target as the user typed it
   * @param sarif the absolute path of the SARIF file to write, or null
   * @param fix the options for running the fixes, or null if no fixes are wanted
   * @param only the findings to fix, or null to ask the user
   */
  @StoredAs("Input")
  public record Input(
      String words,
      ReviewTarget target,
      boolean quick,
      @Nullable String sarif,
      @Nullable RunOptions fix,
      @Nullable String only) {}

  public ReviewWorkflow() {
    super("review", Input.class);
  }

  @Override
  public Optional<String> plan(Input input, ReadOnlyFlowJournal flow) {
    return Optional.of(input.target.plan().subject());
  }

  @Override
  public String subject(Input input) {
    return input.target.plan().path() + "\0" + input.words + (input.fix == null ? "" : "\0fix");
  }

  @Override
  public String topic(Input input) {
    return input.words();
  }

  @StoredAs("Choice")
  private record Choice(CompletedReview review, List<ReviewFinding> findings) {}

  @Override
  public ReviewReport run(Input input, WorkflowContext context) {
    var scope = new TargetFeature(context.plan(input.target.plan()));
    if (input.fix == null) {
      return new ReviewReport(
          scope, reviewed(input, scope, context), input.sarif, null, context.steps());
    }
    // Journal the review together with the choice. The fixes move the branch, and resuming must
    // not start a new review.
    Choice choice =
        context
            .flow()
            .once(
                "review-choice",
                Choice.class,
                () -> {
                  FindingFixer.requirePossible(input.target, context);
                  CompletedReview review = reviewed(input, scope, context);
                  return new Choice(
                      review,
                      FindingFixer.choose(
                          context.flow(), ReviewFile.of(scope).openFindings(), input.only));
                });
    RepairTaskRunner.Result fixes =
        choice.findings.isEmpty()
            ? null
            : FindingFixer.run(context, scope, choice.findings, input.fix);
    CompletedReview review = choice.review;
    return new ReviewReport(
        scope,
        CompletedReview.of(
            review.target(), review.opinion(), ReviewFile.of(scope), review.cleared()),
        input.sarif,
        fixes,
        context.steps());
  }

  private static CompletedReview reviewed(
      Input input, TargetFeature scope, WorkflowContext context) {
    // The key includes the range, so that repeating the command after the code has changed
    // reviews the new code.
    CommitRange range = input.target.span();
    CompletedReview review =
        context
            .flow()
            .once(
                "review-" + range.base() + "-" + range.head(),
                CompletedReview.class,
                () ->
                    review(
                        input.target,
                        ReviewerSelection.panel(input.quick),
                        input.fix != null,
                        "",
                        context));
    if (input.sarif != null) {
      FileOperations.write(Path.of(input.sarif), SarifExporter.of(review, scope.project()) + "\n");
    }
    return review;
  }

  /**
   * Reviews a feature as a step of another flow. When that flow resumes, this returns the same
   * report and writes nothing.
   */
  public static ReviewReport reviewFeature(
      TargetFeature scope, ReviewerSelection reviewerSelection, WorkflowContext context) {
    String key = keyOf(scope);
    ReviewTarget target =
        context
            .flow()
            .once(
                key + "-target",
                ReviewTarget.class,
                () -> new ReviewTargetResolver(scope.project(), null).feature(scope));
    return new ReviewReport(
        scope,
        context
            .flow()
            .once(
                key + "-result",
                CompletedReview.class,
                () -> review(target, reviewerSelection, true, "", context)),
        null,
        null,
        context.steps());
  }

  /**
   * Reviews only what has changed since the feature's last review, and adds the result to that
   * review.
   */
  public static void reviewRepairs(
      TargetFeature scope, ReviewerSelection reviewerSelection, WorkflowContext context) {
    Flow flow = context.flow();
    ReviewTarget target =
        flow.once(
            OF_REPAIRS + "-target",
            ReviewTarget.class,
            () -> new ReviewTargetResolver(scope.project(), null).repairs(scope));
    var unused =
        flow.once(
            OF_REPAIRS + "-result",
            CompletedReview.class,
            () ->
                review(
                    target,
                    reviewerSelection,
                    false,
                    target.whole()
                        ? ""
                        : new ChunkedReviewDiff(scope, CommitRange.of(scope, null)).digest(),
                    context));
  }

  /**
   * Returns this flow's review of the feature, updated with the repairs and their review. Returns
   * empty if the flow has not reviewed the feature.
   */
  public static Optional<ReviewReport> currentReport(TargetFeature scope, WorkflowContext context) {
    Optional<CompletedReview> later =
        context.history().findResult(OF_REPAIRS + "-result", CompletedReview.class);
    return context
        .history()
        .findResult(keyOf(scope) + "-result", CompletedReview.class)
        .map(
            first ->
                CompletedReview.of(
                    later
                        .map(review -> first.target().followedBy(review.target()))
                        .orElse(first.target()),
                    first.opinion(),
                    ReviewFile.of(scope),
                    Stream.concat(
                            first.cleared().stream(),
                            later.stream().flatMap(review -> review.cleared().stream()))
                        .toList()))
        .map(review -> new ReviewReport(scope, review, null, null, context.steps()));
  }

  private static String keyOf(TargetFeature scope) {
    return "review-" + SafeNames.key(scope.name());
  }

  /**
   * Runs and records a review. With {@code reuse}, changes that already have a recorded review are
   * not reviewed again. See {@link ReviewRound} for {@code continues}.
   */
  private static CompletedReview review(
      ReviewTarget target,
      ReviewerSelection reviewerSelection,
      boolean reuse,
      String continues,
      WorkflowContext context) {
    var scope = new TargetFeature(context.plan(target.plan()));
    ReviewFile before = ReviewFile.of(scope);
    var diff = new ChunkedReviewDiff(scope, target.span());
    if (diff.files().isEmpty() || (reuse && before.isCurrent(diff))) {
      judgeExpectations(scope, target, continues, context);
      return CompletedReview.of(target, ReviewPanelResult.none(diff), before, List.of());
    }
    Plan plan = scope.plan();
    ReviewPanelResult panelResult =
        new ReviewPanel(context, scope.project(), reviewerSelection)
            .review(
                "review",
                diff,
                () ->
                    ReviewerContext.of(
                        scope,
                        diff,
                        plan.tasks().stream()
                            .filter(
                                task ->
                                    continues.isEmpty()
                                        || (task.isRepair() && task.status() == TaskStatus.DONE))
                            .toList(),
                        target.whole() && plan.isFinished(),
                        before.findings()));
    judgeExpectations(scope, target, continues, context);
    new SelfReviewLog(scope)
        .record(SelfReviewLog.Part.REVIEW, context.history(), "review-", target.whole());
    List<String> cleared =
        ReviewFile.record(
            scope,
            new ReviewRound(
                target.commit(), target.what(), target.whole(), diff, panelResult, continues));
    CompletedReview review = CompletedReview.of(target, panelResult, ReviewFile.of(scope), cleared);
    withdrawVerdict(scope, review);
    var faults = new FaultLessonRecorder(scope);
    faults.recordFindings(review.findings());
    faults.recordFixed(
        cleared.stream().map(id -> RepairTaskOrigin.review(id).text()).toList(),
        before.reviewedCommit(),
        target.commit());
    return review;
  }

  private static void judgeExpectations(
      TargetFeature scope, ReviewTarget target, String continues, WorkflowContext context) {
    if (target.whole() || !continues.isEmpty()) {
      new TestExpectationReviewer(scope, target.span().head()).judgeRemaining(context);
    }
  }

  private static void withdrawVerdict(TargetFeature scope, CompletedReview review) {
    List<String> reasons =
        review.openFindings(FindingSeverity.CRITICAL).stream()
            .map(finding -> "review " + finding.label())
            .toList();
    var verdicts = new VerificationVerdictStore(scope);
    // Findings in an earlier commit of this branch also withdraw the verdict for HEAD.
    Stream<String> commits =
        Stream.concat(
            Stream.of(review.target().span().head()),
            scope
                .project()
                .repository()
                .resolveCommit("HEAD")
                .filter(
                    head ->
                        review.target().isCommitted()
                            && scope
                                .project()
                                .repository()
                                .hasAncestor(head, review.target().commit()))
                .stream());
    commits
        .filter(commit -> !reasons.isEmpty())
        .forEach(
            commit ->
                verdicts
                    .find(commit)
                    .filter(VerificationVerdictStore.Verdict::ready)
                    .ifPresent(
                        ready ->
                            verdicts.save(
                                commit,
                                new VerificationVerdictStore.Verdict(
                                    ready.commit(), false, reasons))));
  }
}
