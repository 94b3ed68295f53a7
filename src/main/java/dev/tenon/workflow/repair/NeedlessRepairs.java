package dev.tenon.workflow.repair;

import dev.tenon.git.CommitId;
import dev.tenon.os.Lock;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.knowledge.Sightings;
import dev.tenon.run.RepairTasks;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.Testbed;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Span;
import dev.tenon.workflow.scope.Subject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Draws the conclusions from repairs that a run cancelled because their checks passed before any
 * work.
 */
record NeedlessRepairs(Workbench bench, Subject subject, RunOptions options) {
  static boolean isOne(Task task) {
    return task.status() == Status.CANCELLED
        && task.get(Field.REASON).equals(Optional.of(RepairTasks.NEEDLESS));
  }

  /** {@code tasks} are the repairs of one round, and {@code landed} is in the order of landing. */
  void settle(Collection<String> tasks, List<String> landed) {
    Plan plan = subject.plan();
    String fixedBy =
        landed.stream()
            .filter(tasks::contains)
            .reduce((earlier, later) -> later)
            .orElseGet(() -> CommitId.recorded(subject.project().repository().requireHead()));
    for (Task task :
        tasks.stream()
            .flatMap(id -> plan.task(id).stream())
            .filter(NeedlessRepairs::isOne)
            .toList()) {
      RepairSource source = task.get(Field.SOURCE).flatMap(RepairSource::parse).orElseThrow();
      if (source.isOfReview() && !failedWhenReviewed(task)) {
        bench
            .listener()
            .note(
                source.id()
                    + " stays open, since its check does not show the fault. Fix it again to start an agent without that check, or tick it in review.md.");
        continue;
      }
      if (source.isOfReview()) {
        ReviewFile.markFixed(subject, Map.of(source.id(), fixedBy));
      }
      // The repair that did the work leaves the lesson.
      new Sightings(subject.project()).withdraw(subject.name(), source.text());
    }
  }

  /**
   * A check that passes now shows that a finding is fixed only if it failed on the code that was
   * reviewed.
   */
  private boolean failedWhenReviewed(Task task) {
    Optional<String> reviewed =
        subject.project().repository().commit(ReviewFile.of(subject).commit());
    if (reviewed.isEmpty()
        || Span.between(subject.project(), reviewed.get(), "HEAD").code(subject).isEmpty()) {
      return false;
    }
    var site = new Site(subject.file(), subject.plan(), options, bench.interruption());
    Checks checks = Checks.ofRun(site, "verify");
    try (Lock unused = site.hold();
        Testbed testbed =
            Testbed.of(
                site,
                reviewed.get(),
                Testbed.Step.of(task, task.checks(), true),
                checks,
                Testbed.Mode.USUAL)) {
      boolean failed =
          task.checks().stream().anyMatch(check -> testbed.prove("check", check).isPresent());
      bench.interruption().check();
      return failed;
    }
  }
}
