package dev.tenon.verification.repair;

import dev.tenon.feature.CommitRange;
import dev.tenon.feature.FeatureScope;
import dev.tenon.feature.RepairSource;
import dev.tenon.git.CommitId;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.project.knowledge.FaultOccurrences;
import dev.tenon.run.context.CheckExecutor;
import dev.tenon.run.context.RunLock;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.context.WorktreeContext;
import dev.tenon.run.engine.RepairTaskPolicy;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.system.ProcessLock;
import dev.tenon.verification.findings.ReviewFile;
import dev.tenon.workflow.WorkflowContext;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Draws the conclusions from repairs that a run cancelled because their checks passed before any
 * work.
 */
record CancelledRepairHandler(WorkflowContext context, FeatureScope scope, RunOptions options) {
  static boolean isOne(Task task) {
    return task.status() == TaskStatus.CANCELLED
        && task.get(TaskField.REASON).equals(Optional.of(RepairTaskPolicy.NEEDLESS));
  }

  /** {@code tasks} are the repairs of one round, and {@code landed} is in the order of landing. */
  void settle(Collection<String> tasks, List<String> landed) {
    Plan plan = scope.plan();
    String fixedBy =
        landed.stream()
            .filter(tasks::contains)
            .reduce((earlier, later) -> later)
            .orElseGet(() -> CommitId.recorded(scope.project().repository().requireHead()));
    for (Task task :
        tasks.stream()
            .flatMap(id -> plan.task(id).stream())
            .filter(CancelledRepairHandler::isOne)
            .toList()) {
      RepairSource source = task.get(TaskField.SOURCE).flatMap(RepairSource::parse).orElseThrow();
      if (source.isOfReview() && !failedWhenReviewed(task)) {
        context
            .listener()
            .note(
                source.id()
                    + " stays open, since its check does not show the fault. Fix it again to start an agent without that check, or tick it in review.md.");
        continue;
      }
      if (source.isOfReview()) {
        ReviewFile.markFixed(scope, Map.of(source.id(), fixedBy));
      }
      // The repair that did the work leaves the lesson.
      new FaultOccurrences(scope.project()).withdraw(scope.name(), source.text());
    }
  }

  /**
   * A check that passes now shows that a finding is fixed only if it failed on the code that was
   * reviewed.
   */
  private boolean failedWhenReviewed(Task task) {
    Optional<String> reviewed = scope.project().repository().commit(ReviewFile.of(scope).commit());
    if (reviewed.isEmpty()
        || CommitRange.between(scope.project(), reviewed.get(), "HEAD").code(scope).isEmpty()) {
      return false;
    }
    var worktrees =
        WorktreeContext.forPlan(scope.file(), scope.plan(), options, context.interruption());
    CheckExecutor checks = CheckExecutor.ofRun(worktrees, "verify");
    try (ProcessLock unused = RunLock.acquire(worktrees, scope.file());
        Testbed testbed =
            CachingTestbed.open(worktrees, reviewed.get(), checks, Testbed.Mode.USUAL)) {
      boolean failed =
          task.checks().stream().anyMatch(check -> testbed.prove("check", check).isPresent());
      context.interruption().check();
      return failed;
    }
  }
}
