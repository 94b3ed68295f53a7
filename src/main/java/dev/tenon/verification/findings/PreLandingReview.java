package dev.tenon.verification.findings;

import static java.util.stream.Collectors.joining;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.attempt.TaskLandingHistory;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.flow.Flow;
import dev.tenon.git.Repository;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.ReviewSettings;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.workflow.CostEstimate;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reviews each task, or each phase, before it lands. */
public final class PreLandingReview implements PreLandingCheck {
  private final TargetFeature scope;
  private final ReviewSettings settings;
  private final WorkflowContext context;
  private final ReviewPanel panel;

  public PreLandingReview(TargetFeature scope, ReviewSettings settings, WorkflowContext context) {
    this.scope = scope;
    this.settings = settings;
    this.context = context;
    this.panel =
        new ReviewPanel(context, scope.project(), ReviewerSelection.panel(settings.quick()));
  }

  /** Asks the user once for confirmation if the run's reviews add up to many model requests. */
  public PreLandingReview confirmCost(Predicate<Task> selected) {
    Plan plan = scope.plan();
    int reviews =
        plan.tasks().stream()
            .filter(task -> !task.status().isClosed() && !task.isManual() && selected.test(task))
            .map(
                task ->
                    settings.each() == ReviewSettings.ReviewUnit.TASK
                        ? task
                        : TaskPhaseGrouper.tasksInSamePhase(task, plan).get(0))
            .distinct()
            .toList()
            .size();
    var estimate =
        new CostEstimate(
            "Reviewing the work " + Strings.count(reviews, "time") + " before it lands",
            reviews * panel.specialists(false).size(),
            0,
            "pass --economy, or change `review.each` in .tenon/config.yaml");
    var unused =
        context
            .flow()
            .once(
                "review-each-confirmed",
                Boolean.class,
                () -> {
                  estimate.confirm(context, "review-each-estimate");
                  return true;
                });
    return this;
  }

  @Override
  public List<ApprovedCommandStore.Item> commands(Plan plan) {
    return plan.isFinished() ? List.of() : panel.commands();
  }

  @Override
  public Optional<AttemptFailure> examine(Submission submission) {
    Task task = submission.task();
    if (settings.each() == ReviewSettings.ReviewUnit.TASK) {
      return judge(
          submission,
          task.id(),
          List.of(task),
          () -> CommitRange.between(scope.project(), submission.base(), submission.work()));
    }
    List<Task> phase = TaskPhaseGrouper.tasksInSamePhase(task, submission.plan());
    // Ask git which tasks have landed. The run's plan may not yet show the most recent ones.
    var history =
        new TaskLandingHistory(scope.project().repository(), scope.file().id(submission.plan()));
    Function<Task, Optional<String>> landed =
        each ->
            history
                .lastMark(each)
                .filter(TaskLandingHistory.Mark::landed)
                .map(TaskLandingHistory.Mark::commit);
    if (!phase.stream()
        .allMatch(
            each ->
                each.id().equals(task.id())
                    || each.status().isClosed()
                    || each.isManual()
                    || landed.apply(each).isPresent())) {
      return Optional.empty();
    }
    return judge(
        submission,
        "the phase that " + task.id() + " ends",
        phase,
        () ->
            phaseRange(
                submission, phase.stream().flatMap(each -> landed.apply(each).stream()).toList()));
  }

  /**
   * Returns the range from before the phase's first commit to the merged commit, limited to the
   * files that the phase changed.
   */
  private CommitRange phaseRange(Submission submission, List<String> commits) {
    Project project = scope.project();
    Repository repository = project.repository();
    String merged =
        Repository.find(project.environment(), submission.directory())
            .flatMap(worktree -> worktree.resolveCommit("HEAD"))
            .orElseThrow();
    UnaryOperator<String> parent =
        commit ->
            repository.resolveCommit(commit + "^").orElseGet(repository.gitObjects()::emptyTree);
    String first =
        commits.stream()
            .reduce(merged, (one, other) -> repository.hasAncestor(one, other) ? other : one);
    List<String> paths =
        Stream.concat(commits.stream(), Stream.of(merged))
            .flatMap(
                commit ->
                    CommitRange.between(project, parent.apply(commit), commit).paths().stream())
            .distinct()
            .toList();
    return new CommitRange(parent.apply(first), merged, paths);
  }

  private Optional<AttemptFailure> judge(
      Submission submission, String what, List<Task> tasks, Supplier<CommitRange> changes) {
    Flow flow = context.flow();
    String key = "review-" + submission.key();
    String workKey = key + "-" + submission.work();
    CommitRange range = flow.once(workKey + "-span", CommitRange.class, changes);
    ReviewPanelResult panelResult =
        flow.once(
            workKey,
            ReviewPanelResult.class,
            () -> runReview(key, what, new ChunkedReviewDiff(scope, range), tasks));
    List<ReviewFinding> blocking = blocking(panelResult);
    if (blocking.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        AttemptFailure.failure(
            "the review of "
                + what
                + " found: "
                + Strings.head(blocking.get(0).title(), 200)
                + (blocking.size() > 1 ? ", and " + (blocking.size() - 1) + " more" : ""),
            blocking.stream()
                .map(finding -> label(finding) + "\n  " + finding.detail())
                .collect(joining("\n"))));
  }

  private ReviewPanelResult runReview(
      String key, String what, ChunkedReviewDiff diff, List<Task> tasks) {
    ReviewPanelResult panelResult =
        panel.review(key, diff, () -> ReviewerContext.of(scope, diff, tasks, false, List.of()));
    new SelfReviewLog(scope)
        .record(SelfReviewLog.Part.REVIEW, context.history(), key, /* whole= */ false);
    if (!panelResult.failures().isEmpty() && blocking(panelResult).isEmpty()) {
      // A failed reviewer is not the work's fault, so stop without failing the attempt. Forgetting
      // the failed requests makes the next run ask those reviewers again.
      panelResult.failures().forEach(failure -> context.history().forget(failure.key()));
      throw new StopException(
          ErrorCode.REVIEW_INCOMPLETE,
          "The review of "
              + what
              + " is incomplete, so the work has not landed.\n"
              + panelResult.failures().stream()
                  .map(failure -> failure.specialist() + ": " + failure.reason())
                  .collect(joining("\n")),
          "run the same command again to retry those specialists");
    }
    Stream.of(
            panelResult.findings().stream()
                .filter(finding -> !blocks(finding))
                .map(PreLandingReview::label),
            panelResult.dropped().stream()
                .map(
                    dropped ->
                        "dropped: "
                            + dropped.place()
                            + ": "
                            + dropped.title()
                            + " ("
                            + dropped.reason()
                            + ")"),
            panelResult.unsent().stream()
                .map(unsent -> "not sent: " + unsent.file() + " (" + unsent.reason() + ")"))
        .flatMap(notes -> notes)
        .forEach(note -> context.listener().note("Review of " + what + ", " + note));
    return panelResult;
  }

  /** Returns a label without an id, because these findings are not recorded in review.md. */
  private static String label(ReviewFinding finding) {
    return finding.withIdAndStatus("", finding.standing()).label();
  }

  private List<ReviewFinding> blocking(ReviewPanelResult panelResult) {
    return panelResult.findings().stream().filter(this::blocks).toList();
  }

  private boolean blocks(ReviewFinding finding) {
    return finding.severity() == FindingSeverity.CRITICAL
        || (finding.severity() == FindingSeverity.IMPORTANT && settings.blocksImportant());
  }
}
