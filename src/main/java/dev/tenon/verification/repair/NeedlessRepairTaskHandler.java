package dev.tenon.verification.repair;

import dev.tenon.attempt.AttemptStore;
import dev.tenon.attempt.RunListener;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.RepairTaskOrigin;
import dev.tenon.feature.TargetFeature;
import dev.tenon.git.CommitIdAbbreviator;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.project.knowledge.AutoRecordedLessonStore;
import dev.tenon.run.engine.RepairTaskPolicy;
import dev.tenon.verification.findings.ReviewFile;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * Updates findings and lessons for the repair tasks that a run cancelled because their checks
 * already passed before any work was done.
 */
record NeedlessRepairTaskHandler(
    TargetFeature scope, RunListener listener, BiPredicate<Task, String> failsOnCommit) {

  /**
   * Handles the cancelled tasks among {@code tasks}, which are the repairs of one round. {@code
   * landed} lists the tasks that landed, in order.
   */
  void handleCancelled(Collection<String> tasks, List<String> landed) {
    Plan plan = scope.plan();
    AttemptStore attempts = AttemptStore.of(scope.file(), plan);
    String fixedBy =
        landed.stream()
            .filter(tasks::contains)
            .reduce((earlier, later) -> later)
            .orElseGet(
                () -> CommitIdAbbreviator.forDocument(scope.project().repository().requireHead()));
    for (Task task :
        tasks.stream()
            .flatMap(id -> plan.task(id).stream())
            .filter(task -> RepairTaskPolicy.wasNeedless(attempts, task))
            .toList()) {
      RepairTaskOrigin source =
          task.get(TaskField.SOURCE).flatMap(RepairTaskOrigin::parse).orElse(null);
      if (source == null) {
        continue;
      }
      if (source.isOfReview() && !failedWhenReviewed(task)) {
        listener.note(
            source.id()
                + " stays open, because its check does not show the fault. Ask for the fix again to start an agent without that check, or tick the finding in review.md.");
        continue;
      }
      if (source.isOfReview()) {
        ReviewFile.markFixed(scope, Map.of(source.id(), fixedBy));
      }
      // Withdraw this fault's lesson. The repair that really fixed the fault records its own.
      new AutoRecordedLessonStore(scope.project()).discard(scope.name(), source.text());
    }
  }

  /**
   * Whether one of the task's checks failed on the reviewed commit. Only then does a passing check
   * show that the finding is fixed.
   */
  private boolean failedWhenReviewed(Task task) {
    return scope
        .project()
        .repository()
        .resolveCommit(ReviewFile.of(scope).reviewedCommit())
        .filter(
            reviewed ->
                !CommitRange.between(scope.project(), reviewed, "HEAD").codeFiles(scope).isEmpty()
                    && failsOnCommit.test(task, reviewed))
        .isPresent();
  }
}
