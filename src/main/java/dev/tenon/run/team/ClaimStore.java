package dev.tenon.run.team;

import dev.tenon.git.Remote;
import dev.tenon.git.Repository;
import dev.tenon.git.SharedBranch;
import dev.tenon.os.Lock;
import dev.tenon.os.Names;
import dev.tenon.plan.Plan;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.attempt.Standing;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Where one plan's claims are kept: a file on a branch of the team's remote. */
public record ClaimStore(PlanFile file, SharedBranch branch, String planId) {
  public static final String BRANCH = "tenon-claims";

  /** Empty if the project has no remote, or the plan is no file of the repository. */
  public static Optional<ClaimStore> of(PlanFile file, Plan plan) {
    return file.gitPath()
        .map(path -> file.project().repository())
        .flatMap(
            repository ->
                Remote.ofTeam(repository, file.project().config().teamRemote())
                    .map(remote -> new SharedBranch(repository, remote, BRANCH)))
        .map(branch -> new ClaimStore(file, branch, file.id(plan)));
  }

  /** The claims that were last fetched. It contacts nothing. */
  public static Claims known(PlanFile file, Plan plan) {
    return new Claims(
        plan, of(file, plan).map(store -> store.at(store.branch.known())).orElse(List.of()));
  }

  /** A plan as the reports show it, with the owners that are known without asking the remote. */
  public static Standing standing(PlanFile file) {
    Standing standing = Standing.of(file);
    Optional<Repository> repository = file.project().findRepository();
    if (repository.isEmpty() || !SharedBranch.hasLeftFiles(repository.get(), BRANCH)) {
      return standing;
    }
    return new Standing(
        known(file, standing.plan()).applyTo(standing.plan()),
        standing.attempts(),
        standing.reasons());
  }

  public List<Claim> at(Optional<String> tip) {
    return tip.flatMap(commit -> branch.read(commit, fileName()))
        .map(bytes -> Claims.parse(bytes, branch.remote().name() + "/" + BRANCH + ":" + fileName()))
        .orElse(List.of());
  }

  /** Two fetches into one ref would trip over git's lock on it. */
  public <T> T alone(Supplier<T> action) {
    return Lock.with(file.project().records().resolve("locks/claims"), action);
  }

  public String fileName() {
    return Names.key(planId) + ".json";
  }
}
