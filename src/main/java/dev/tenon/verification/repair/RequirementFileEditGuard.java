package dev.tenon.verification.repair;

import dev.tenon.attempt.AttemptFailure;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.TargetFeature;
import dev.tenon.project.Project;
import dev.tenon.run.landing.PreLandingCheck;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Rejects a repair that edits a file with the feature's requirements instead of fixing the code.
 */
record RequirementFileEditGuard(TargetFeature scope) implements PreLandingCheck {

  @Override
  public Optional<AttemptFailure> examine(Submission submission) {
    if (!submission.task().isRepair()) {
      return Optional.empty();
    }
    Project project = scope.project();
    Set<String> requirementFiles =
        FeatureRequirements.of(scope).all().stream()
            .map(stated -> project.prefix() + stated.file())
            .collect(Collectors.toSet());
    return project
        .repository()
        .gitObjects()
        .changedPaths(submission.base(), submission.work())
        .stream()
        .filter(requirementFiles::contains)
        .findFirst()
        .map(
            path ->
                AttemptFailure.failure(
                    "it changed " + path + ", which contains the requirements",
                    "Fix the code, and leave that file unchanged."));
  }
}
