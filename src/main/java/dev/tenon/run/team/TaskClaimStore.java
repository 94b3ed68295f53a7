package dev.tenon.run.team;

import dev.tenon.attempt.PlanWithRunStatus;
import dev.tenon.git.GitRemote;
import dev.tenon.git.Repository;
import dev.tenon.git.SharedStateBranch;
import dev.tenon.model.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.SafeNames;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the claims of one plan, which are kept in a file on a branch of the team's remote. */
public record TaskClaimStore(PlanFile file, SharedStateBranch branch, String planId) {
  public static final String BRANCH = "tenon-claims";

  /**
   * Returns the plan's store. It is empty if there is no remote, or the plan is outside the
   * repository.
   */
  public static Optional<TaskClaimStore> of(PlanFile file, Plan plan) {
    return file.gitPath()
        .map(path -> file.project().repository())
        .flatMap(
            repository ->
                GitRemote.forTeam(repository, file.project().config().teamRemote())
                    .map(remote -> new SharedStateBranch(repository, remote, BRANCH)))
        .map(branch -> new TaskClaimStore(file, branch, file.id(plan)));
  }

  /** Returns the claims that were last fetched, without contacting the remote. */
  public static TaskOwnerResolver lastFetched(PlanFile file, Plan plan) {
    return new TaskOwnerResolver(
        plan,
        of(file, plan).map(store -> store.readAt(store.branch.lastFetchedTip())).orElse(List.of()));
  }

  /**
   * Returns the plan's progress for reports, with the owners that are known without contacting the
   * remote.
   */
  public static PlanWithRunStatus progressWithOwners(PlanFile file) {
    PlanWithRunStatus progress = PlanWithRunStatus.of(file);
    Optional<Repository> repository = file.project().findRepository();
    if (repository.isEmpty() || !SharedStateBranch.wasFetched(repository.get(), BRANCH)) {
      return progress;
    }
    return new PlanWithRunStatus(
        lastFetched(file, progress.plan()).applyTo(progress.plan()),
        progress.attempts(),
        progress.reasons());
  }

  public List<TaskClaim> readAt(Optional<String> tip) {
    return tip.flatMap(commit -> branch.read(commit, fileName()))
        .map(
            bytes ->
                TaskOwnerResolver.parse(
                    bytes, branch.remote().name() + "/" + BRANCH + ":" + fileName()))
        .orElse(List.of());
  }

  /**
   * Runs the action under a lock, because two fetches into one ref would fail on git's ref lock.
   */
  public <T> T withLock(Supplier<T> action) {
    return ProcessLock.with(file.project().recordsFolder().resolve("locks/claims"), action);
  }

  public String fileName() {
    return SafeNames.key(planId) + ".json";
  }
}
