package dev.tenon.workflow.verify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.run.RunResult;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.ReviewFile;
import dev.tenon.workflow.repair.Repairs;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.RepairSource;
import dev.tenon.workflow.scope.Scenario;
import dev.tenon.workflow.scope.Subject;
import java.util.List;
import java.util.stream.Stream;

/**
 * The tasks that were made of failures.
 *
 * @param before the evidence that they were made from
 */
record Mending(Evidence before, List<Fix> fixes) {
  private static final int MOST_ATTEMPTS = 3;

  /** {@code commit} is "" if the task did not land, and {@code reason} then says why. */
  record Fix(String failure, String task, String title, String commit, String reason) {}

  static Mending run(
      Workbench bench, Subject subject, Evidence before, List<Failure> failures, RunOptions given) {
    List<Repairs.Repair> repairs =
        failures.stream().flatMap(failure -> Stream.ofNullable(failure.repair())).toList();
    boolean gateFails =
        before.proofs().stream()
            .anyMatch(proof -> proof.kind() == Proof.Kind.GATE && !proof.passed());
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
            false);
    Repairs.Result result = Repairs.run(bench, subject, "verify-fix", repairs, options);
    ReviewFile.markFixed(subject);
    RunResult run = result.run().result();
    return new Mending(
        before,
        repairs.stream()
            .map(
                repair -> {
                  String task = requireNonNull(result.tasks().get(repair.source()));
                  return new Fix(
                      RepairSource.parse(repair.source()).orElseThrow().id(),
                      task,
                      repair.title(),
                      run.landed().stream()
                          .filter(attempt -> attempt.task().equals(task))
                          .map(attempt -> attempt.ending().commit())
                          .findFirst()
                          .orElse(""),
                      run.failed().getOrDefault(task, run.blocked().getOrDefault(task, "")));
                })
            .toList());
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
