package dev.tenon.verification.verify;

import dev.tenon.feature.CommitWithPlanTrailers;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.feature.TargetFeature;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.verification.findings.FindingSeverity;
import dev.tenon.verification.findings.ReviewFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds what has changed since a verdict was given: the code, the checks, the requirements, the
 * scenarios or the review. {@code verdict} is the JSON of a {@link RecordedVerdict}.
 */
record VerdictStalenessFinder(TargetFeature scope, Json verdict) {
  /** Returns one sentence for each change. A digest is "" if an older Tenon wrote the verdict. */
  List<String> find(String codeDigest, String requirementsDigest, StoredScenarios scenarios) {
    var changes = new ArrayList<String>();
    codeChange(codeDigest).ifPresent(changes::add);
    List<String> unchecked = uncheckedWork();
    if (!unchecked.isEmpty()) {
      changes.add(
          "The plan has changed since. The verdict does not cover "
              + Strings.list(unchecked)
              + ".");
    }
    if (haveRequirementsChanged(requirementsDigest)) {
      changes.add("The requirements have changed since.");
    }
    if (!scenarios.all().equals(StoredScenarios.of(scope).all())) {
      changes.add("The scenarios have changed since.");
    }
    if (verdict.string("verdict").equals("ready")) {
      ReviewFile review = ReviewFile.of(scope);
      if (!review.failedSpecialists().isEmpty()) {
        changes.add("A later review is incomplete.");
      }
      review.openFindings().stream()
          .filter(finding -> finding.severity() == FindingSeverity.CRITICAL)
          .forEach(
              finding ->
                  changes.add("The review's " + finding.id() + " is critical and still open."));
    }
    return changes;
  }

  private Optional<String> codeChange(String digest) {
    if (digest.equals(SnapshotUnderVerification.of(scope, true).code())) {
      return Optional.empty();
    }
    if (verdict.strings("notes").stream()
        .anyMatch(note -> note.startsWith(VerificationEvidence.UNCOMMITTED))) {
      return Optional.of(
          "The verdict was given for uncommitted changes, which this commit does not match.");
    }
    Optional<String> verified =
        scope.project().repository().resolveCommit(verdict.string("commit"));
    if (verified.isEmpty()) {
      return Optional.of(
          digest.isEmpty()
              ? "This clone lacks the verified commit, so nothing shows that the code is still the same."
              : "The code has changed since. This clone lacks the verified commit, so Tenon cannot show what changed.");
    }
    return Optional.of(changedFiles(verified.get()))
        .filter(files -> !files.isEmpty())
        .map(files -> "The code has changed since, in " + Strings.list(files) + ".");
  }

  /** Leaves out the plan, Tenon's own files, and the documents that {@code finish} has updated. */
  private List<String> changedFiles(String verified) {
    Project project = scope.project();
    var ignored = new HashSet<String>();
    var byOthers = new HashSet<String>();
    String id = scope.id();
    for (CommitWithPlanTrailers commit :
        CommitWithPlanTrailers.log(project.repository(), "--name-only", verified + "..HEAD")) {
      (commit.plans().contains(id) && commit.landed().isEmpty() ? ignored : byOthers)
          .addAll(commit.paths());
    }
    ignored.removeIf(path -> !path.endsWith(".md") || byOthers.contains(path));
    if (scope.hasPlan()) {
      scope
          .file()
          .contents()
          .keySet()
          .forEach(file -> project.gitPath(file).ifPresent(ignored::add));
    }
    return project.repository().gitObjects().changedPaths(verified, "HEAD").stream()
        .filter(path -> !SnapshotUnderVerification.isNote(project, path) && !ignored.contains(path))
        .map(project::fromGit)
        .toList();
  }

  /** Names the tasks and gates that a verification would now judge, and that this one did not. */
  private List<String> uncheckedWork() {
    Plan plan = scope.plan();
    EnvironmentSecrets secrets = scope.project().environment().secrets();
    Set<String> ran =
        verdict.objects("checks").stream()
            .map(check -> Strings.oneLine(secrets.replaceWithVariables(check.string("command"))))
            .collect(Collectors.toSet());
    return Stream.concat(
            VerificationCheckResult.requiredBy(
                    plan, scope.project().config(), new FollowUpFinder(scope))
                .stream()
                .filter(
                    due ->
                        !ran.contains(Strings.oneLine(secrets.replaceWithVariables(due.command()))))
                .map(
                    due ->
                        due.kind() == VerificationCheckResult.Kind.CHECK
                            ? due.id() + "'s check"
                            : "a new " + due.kind()),
            plan.tasks().stream()
                .filter(
                    task ->
                        VerificationCheckResult.isOpenFeatureTask(task) && task.checks().isEmpty())
                .map(Task::id)
                .filter(
                    id ->
                        !verdict
                            .strings("reasons")
                            .contains(VerificationEvidence.notDoneReason(id))))
        .distinct()
        .toList();
  }

  private boolean haveRequirementsChanged(String digest) {
    FeatureRequirements now = FeatureRequirements.of(scope);
    if (!digest.isEmpty()) {
      return !digest.equals(RecordedVerdict.digestOf(now));
    }
    return now.origin() != FeatureRequirements.Origin.BACKLOG
        && now.all().stream()
            .anyMatch(
                stated ->
                    verdict.objects("requirements").stream()
                        .noneMatch(
                            judged ->
                                judged.string("text").equals(Strings.oneLine(stated.text()))));
  }
}
