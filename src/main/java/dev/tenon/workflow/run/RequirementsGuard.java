package dev.tenon.workflow.run;

import dev.tenon.git.Change;
import dev.tenon.project.Project;
import dev.tenon.run.landing.Examiner;
import dev.tenon.workflow.scope.Requirements;
import dev.tenon.workflow.scope.Subject;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Keeps a task that mends a fault from doing so by changing what was asked for. */
record RequirementsGuard(Subject subject) implements Examiner {

  @Override
  public Optional<Objection> examine(Submission submission) {
    if (!submission.task().isRepair()) {
      return Optional.empty();
    }
    Project project = subject.project();
    Set<String> stating =
        Requirements.of(subject).all().stream()
            .map(stated -> project.prefix() + stated.file())
            .collect(Collectors.toSet());
    return project.repository().trees().changes(submission.base(), submission.work()).stream()
        .map(Change::path)
        .filter(stating::contains)
        .findFirst()
        .map(
            path ->
                new Objection(
                    "it changed " + path + ", which holds the requirements",
                    "Mend the code, and leave that file as it is."));
  }
}
