package dev.tenon.verification.verify;

import static java.util.Objects.requireNonNull;

import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Plan;
import dev.tenon.model.Requirement;
import dev.tenon.model.TaskField;
import dev.tenon.verification.findings.FaultLessonRecorder;
import dev.tenon.verification.findings.ReviewFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Records a verification's failures as lessons. */
final class VerificationLessonRecorder {
  private VerificationLessonRecorder() {}

  /** Records the lessons, and is safe to call again. {@code earlier} is the previous evidence. */
  static void record(
      TargetFeature scope, VerificationEvidence evidence, Optional<VerificationEvidence> earlier) {
    // Uncommitted work is expected to fail, so it produces no lessons.
    if (!evidence.present().uncommitted().isEmpty()) {
      return;
    }
    Plan plan = scope.plan();
    var faults = new FaultLessonRecorder(scope);
    faults.recordFindings(ReviewFile.of(scope).findings());
    Map<String, VerificationFailure> failures = bySource(evidence, plan);
    failures.forEach(
        (source, failure) ->
            faults.recordFault(
                source,
                failure.kind() == VerificationFailure.Kind.SCENARIO
                    ? "A scenario failed: " + failure.title()
                    : failure.headline(),
                failure.found(),
                files(failure, plan)));
    earlier.ifPresent(
        before ->
            faults.recordFixed(
                bySource(before, plan).keySet().stream()
                    .filter(source -> !failures.containsKey(source))
                    .toList(),
                before.commit(),
                evidence.commit()));
  }

  /**
   * Returns the failures that should become lessons, by source. Unfinished work is not a fault, and
   * review findings already have their own lessons.
   */
  private static Map<String, VerificationFailure> bySource(
      VerificationEvidence evidence, Plan plan) {
    var failures = new LinkedHashMap<String, VerificationFailure>();
    for (VerificationFailure failure : VerificationFailure.findAll(evidence, plan)) {
      if (failure.repair() != null && !failure.isRepairedAsFinding()) {
        failures.put(failure.repair().source(), failure);
      }
    }
    return failures;
  }

  private static List<String> files(VerificationFailure failure, Plan plan) {
    List<String> covers =
        requireNonNull(failure.repair()).fields().getOrDefault(TaskField.COVERS, List.of());
    return plan.tasks().stream()
        .filter(
            task ->
                task.id().equals(failure.id())
                    || covers.stream()
                        .anyMatch(id -> Requirement.isCovered(id, task.all(TaskField.COVERS))))
        .flatMap(task -> task.files().stream())
        .toList();
  }
}
