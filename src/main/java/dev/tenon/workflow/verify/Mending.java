package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.os.StoredAs;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.project.knowledge.Sightings;
import dev.tenon.run.RepairTasks;
import dev.tenon.run.RunResult;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.KeptReport;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.Finding;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that were made of failures.
 *
 * @param before the evidence that they were made from
 * @param run the report of the run that carried them out, if there was one
 */
@StoredAs("Mending")
record Mending(Evidence before, List<Fix> fixes, @Nullable KeptReport run) {
  private static final int MOST_ATTEMPTS = 3;

  /**
   * {@code commit} is "" if the task did not land, and {@code reason} then says why. It is {@code
   * needless} if the task was cancelled.
   */
  @StoredAs("Fix")
  record Fix(
      String failure, String task, String title, String commit, String reason, boolean needless) {}

  static Mending run(
      Workbench bench, Subject subject, Evidence before, List<Failure> failures, RunOptions given) {
    List<Repairs.Repair> repairs =
        failures.stream()
            .flatMap(failure -> Stream.ofNullable(failure.repair()))
            .distinct()
            .toList();
    boolean gateFails =
        before.proofs().stream()
            .anyMatch(proof -> proof.kind() == Proof.Kind.GATE && proof.fails());
    // One at a time: nobody knows their files, and two failures often have one cause.
    var options =
        new RunOptions(
            1,
            Math.min(MOST_ATTEMPTS, requireNonNullElse(given.attempts(), MOST_ATTEMPTS)),
            given.timeoutMillis(),
            List.of(),
            List.of(),
            null,
            given.step(),
            gateFails,
            given.fresh(),
            /* endGatesAtLanding= */ false,
            /* verdictFollows= */ true,
            /* restart= */ false);
    Repairs.Result result = Repairs.run(bench, subject, "verify-fix", repairs, options);
    ReviewFile.markFixed(subject);
    RunResult run = result.run().result();
    return new Mending(
        before,
        failures.stream()
            .filter(failure -> failure.repair() != null)
            .map(
                failure -> {
                  Repairs.Repair repair = requireNonNull(failure.repair());
                  String task = requireNonNull(result.tasks().get(repair.source()));
                  return new Fix(
                      failure.id(),
                      task,
                      repair.title(),
                      run.landed().stream()
                          .filter(attempt -> attempt.task().equals(task))
                          .map(attempt -> attempt.ending().commit())
                          .findFirst()
                          .orElse(""),
                      run.failed().getOrDefault(task, run.blocked().getOrDefault(task, "")),
                      false);
                })
            .toList(),
        KeptReport.of(result.run()));
  }

  /** The fixes as they stand now, when some of their tasks may have been cancelled. */
  List<Fix> fixesIn(Plan plan) {
    return fixes.stream()
        .map(
            fix ->
                plan.task(fix.task)
                    .filter(task -> task.status() == Status.CANCELLED)
                    .map(
                        task ->
                            new Fix(
                                fix.failure,
                                fix.task,
                                fix.title,
                                "",
                                task.get(Field.REASON).orElse(""),
                                true))
                    .orElse(fix))
        .toList();
  }

  /** How a scenario failed and what its repair said, if that repair is still open. */
  Optional<String> dispute(Scenario scenario, Plan plan) {
    Optional<String> failure =
        Failure.named(scenario.id(), Failure.in(before, plan)).map(Failure::id);
    return before.having(Tried.Outcome.FAILED).stream()
        .filter(tried -> tried.scenario().equals(scenario))
        .findFirst()
        .flatMap(
            tried ->
                fixesIn(plan).stream()
                    .filter(
                        fix ->
                            failure.equals(Optional.of(fix.failure))
                                && fix.commit.isEmpty()
                                && !fix.needless)
                    .findFirst()
                    .map(
                        fix ->
                            "Seen: " + tried.account() + "\nIts repair ended with: " + fix.reason));
  }

  /**
   * Cancels the open repairs whose faults are gone from a feature that is ready, since they would
   * keep it from being finished. Returns whether there were any.
   */
  boolean cancelOutdated(Subject subject, Evidence after) {
    if (!after.ready()
        || !after.present().uncommitted().isEmpty()
        || !RepairTasks.landWithTheirCode(subject.file())) {
      return false;
    }
    Plan plan = subject.plan();
    List<String> standing =
        Stream.concat(
                Failure.in(after, plan).stream()
                    .flatMap(failure -> Stream.ofNullable(failure.repair()))
                    .map(Repairs.Repair::source),
                after.findings().stream().map(Finding::source))
            .toList();
    boolean any = false;
    for (Task task : plan.tasks()) {
      String source = task.get(Field.SOURCE).orElse("");
      if (task.isRepair() && !task.status().isClosed() && !standing.contains(source)) {
        Repairs.cancel(subject, source, "its fault is gone");
        if (fixes.stream().anyMatch(fix -> fix.task.equals(task.id()))) {
          new Sightings(subject.project()).withdraw(subject.name(), source);
        }
        any = true;
      }
    }
    return any;
  }

  /** The scenarios that passed before the fixes, and fail now. */
  List<String> regressions(Evidence after) {
    List<Scenario> passed =
        before.having(Tried.Outcome.PASSED).stream().map(Tried::scenario).toList();
    return after.having(Tried.Outcome.FAILED).stream()
        .map(Tried::scenario)
        .filter(passed::contains)
        .map(Scenario::id)
        .toList();
  }
}
