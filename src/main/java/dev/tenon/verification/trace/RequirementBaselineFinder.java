package dev.tenon.verification.trace;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.feature.CommitPlanFileSource;
import dev.tenon.feature.FeatureRequirements.Stated;
import dev.tenon.feature.SpecRequirementParser;
import dev.tenon.feature.StatedRequirements;
import dev.tenon.model.Task;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the wording that a requirement had when a task was done, from the best available source.
 */
public final class RequirementBaselineFinder {
  /** Where an earlier wording comes from. */
  public enum Evidence {
    /** The brief that the task's agent was given, which is kept in this clone's records. */
    BRIEF,
    COMMIT,
    /** The document's first commit, which came after the task's commit. */
    LATER_COMMIT,
    NONE
  }

  /**
   * An earlier wording. {@code stated} is null if the requirement did not exist then, or if there
   * is no source for it.
   */
  record Baseline(Evidence evidence, @Nullable Stated stated) {}

  private final RequirementLinks links;
  private final Project project;
  private final Map<String, CommitPlanFileSource> versions = new HashMap<>();
  private final Map<String, StatedRequirements> requirementsByCommit = new HashMap<>();
  private final Map<List<String>, List<Stated>> briefs = new HashMap<>();
  private final Map<List<String>, Optional<String>> firstCommits = new HashMap<>();

  RequirementBaselineFinder(RequirementLinks links) {
    this.links = links;
    this.project = links.scope().project();
  }

  Baseline of(Stated now, Task task, String commit) {
    Optional<Stated> briefed =
        find(
                now,
                briefs.computeIfAbsent(
                    List.of(task.id(), now.file()),
                    unused -> readFromBrief(task, commit, now.file())))
            // A brief truncates long sections, and a truncated text cannot be compared.
            .filter(stated -> !stated.text().endsWith("…") && !stated.detail().endsWith("…"));
    if (briefed.isPresent()) {
      return new Baseline(Evidence.BRIEF, briefed.get());
    }
    Path document = project.root().resolve(now.file());
    if (version(commit).bytes(document).isPresent()) {
      return new Baseline(Evidence.COMMIT, find(now, requirementsAt(commit).active()).orElse(null));
    }
    return firstCommits
        .computeIfAbsent(List.of(commit, now.file()), unused -> firstCommitAfter(commit, document))
        .map(
            later ->
                new Baseline(
                    Evidence.LATER_COMMIT, find(now, requirementsAt(later).active()).orElse(null)))
        .orElse(new Baseline(Evidence.NONE, null));
  }

  StatedRequirements requirementsAt(String commit) {
    return requirementsByCommit.computeIfAbsent(
        commit, unused -> StatedRequirements.readLeniently(links.scope(), version(commit)));
  }

  static Optional<Stated> find(Stated wanted, List<Stated> among) {
    return among.stream().filter(stated -> stated.hasId(wanted.id())).findFirst();
  }

  private CommitPlanFileSource version(String commit) {
    return versions.computeIfAbsent(commit, unused -> new CommitPlanFileSource(project, commit));
  }

  /**
   * Reads the requirements from the task's brief. A brief quotes the spec from the checkout, so it
   * includes uncommitted text. It only summarises the plan, so it is not used for a plan.
   */
  private List<Stated> readFromBrief(Task task, String commit, String file) {
    PlanFile plan = links.scope().file();
    if (project.root().resolve(file).equals(plan.path())) {
      return List.of();
    }
    var attempts = AttemptStore.of(plan, links.plan());
    // Stored briefs have this heading from the prompt brief.md, so it must not be reworded there.
    Pattern excerpt =
        Pattern.compile(
            "(?s)\n## Excerpts of "
                + Pattern.quote(Strings.codeSpan(file))
                + "\n[^<#]*<material>\n(.*?)\n</material>");
    return attempts.forTask(task.id()).stream()
        .filter(attempt -> attempt.state() == Attempt.State.LANDED)
        .reduce((older, newer) -> newer)
        // A rebase or a squash gives the attempt's commit another id, and the brief still applies.
        .filter(
            attempt ->
                attempt.ending().commit().equals(commit)
                    || !project.repository().hasAncestor("HEAD", attempt.ending().commit()))
        .flatMap(attempt -> FileOperations.read(attempts.logFile(attempt, AttemptStore.Log.BRIEF)))
        .flatMap(brief -> excerpt.matcher(brief).results().findFirst())
        .map(found -> SpecRequirementParser.readRequirements(found.group(1), file))
        .orElse(List.of());
  }

  private Optional<String> firstCommitAfter(String commit, Path document) {
    return project
        .gitPath(document)
        .flatMap(
            path ->
                project
                    .repository()
                    .git()
                    .find(
                        "rev-list",
                        "--reverse",
                        "--topo-order",
                        commit + "..HEAD",
                        "--",
                        ":(literal)" + path))
        .flatMap(commits -> commits.lines().findFirst());
  }
}
