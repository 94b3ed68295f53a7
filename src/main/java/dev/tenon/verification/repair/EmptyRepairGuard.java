package dev.tenon.verification.repair;

import dev.tenon.git.FileChange;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.context.PlanPaths;
import dev.tenon.run.landing.PreLandingCheck;
import java.util.Optional;

/** Keeps a repair that changes nothing on the branch from landing as a fix. */
record EmptyRepairGuard(PlanFile file) implements PreLandingCheck {

  @Override
  public Optional<Objection> examine(Submission submission) {
    if (!submission.task().isRepair()) {
      return Optional.empty();
    }
    // The merged commit counts, since another task may have landed the very same change meanwhile.
    Project project = file.project();
    String merged =
        Repository.find(project.environment(), submission.directory())
            .flatMap(worktree -> worktree.commit("HEAD"))
            .orElseThrow();
    return project.repository().gitObjects().changes(merged + "^", merged).stream()
            .map(FileChange::path)
            .allMatch(PlanPaths.of(file))
        ? Optional.of(
            new Objection("it changed nothing", "A repair lands only if it changes a file."))
        : Optional.empty();
  }
}
