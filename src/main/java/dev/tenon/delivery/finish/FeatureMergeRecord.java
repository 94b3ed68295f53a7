package dev.tenon.delivery.finish;

import static java.util.stream.Collectors.toSet;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.feature.TargetFeature;
import dev.tenon.feature.VerificationVerdictStore;
import dev.tenon.flow.JsonBinding;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.config.FinishSettings.FinishMethod;
import dev.tenon.project.plans.PlanRef;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.run.FeatureWorktreeManager;
import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Records that the branch at {@code tip} counts as finished once its base contains {@code result}.
 * The record is written before the base moves, so that any later process can complete the work.
 *
 * @param records the folder with the records of the plan's attempts
 * @param tidy whether the clean-up is complete
 */
@StoredAs("Receipt")
record FeatureMergeRecord(
    String name,
    String planId,
    PlanRef plan,
    String records,
    String branch,
    String base,
    String tip,
    String result,
    FinishMethod way,
    String forced,
    boolean tidy) {
  static FeatureMergeRecord of(
      FeatureAndBaseBranches branchState,
      FinishMethod way,
      String tip,
      String result,
      FinishPermission finishPermission) {
    TargetFeature scope = branchState.scope();
    return new FeatureMergeRecord(
        scope.name(),
        scope.id(),
        scope.file().ref(),
        scope.file().recordsFolder(scope.plan()).toString(),
        branchState.branch(),
        branchState.base(),
        tip,
        result,
        way,
        finishPermission.forced(),
        false);
  }

  static List<FeatureMergeRecord> all(Project project) {
    return FileOperations.list(folder(project)).stream()
        .filter(file -> file.toString().endsWith(".json"))
        .flatMap(file -> JsonBinding.readFile(file, FeatureMergeRecord.class).stream())
        .toList();
  }

  /** Finds the record of the requested feature, if that feature is merged and has no newer work. */
  static Optional<FeatureMergeRecord> find(Project home, FinishCommandArguments request) {
    String here = Repository.shortName(home.repository().headRef());
    List<FeatureMergeRecord> all = all(home);
    String name = all.isEmpty() ? "" : FeatureAndBaseBranches.featureName(home, request);
    return all.stream()
        .filter(mergeRecord -> !mergeRecord.branch.equals(mergeRecord.base))
        .filter(mergeRecord -> mergeRecord.matchesRequest(home, request, here, name))
        .map(mergeRecord -> mergeRecord.withExternalMerge(home.repository()))
        .filter(mergeRecord -> mergeRecord.isMergedWithoutNewerWork(home.repository()))
        .findFirst();
  }

  private boolean matchesRequest(
      Project home, FinishCommandArguments request, String here, String requestedName) {
    if (request.base() != null
        && !TargetBranchResolver.toLocalBranch(home.repository(), request.base()).equals(base)) {
      return false;
    }
    if (tidy) {
      // If the base's HEAD has its own verdict, that may be for newer work that was done by hand.
      return here.equals(base)
          && requestedName.equals(name)
          && new VerificationVerdictStore(new TargetFeature(new PlanResolver(home).of(name)))
              .find("HEAD")
              .isEmpty();
    }
    if (request.plan() == null && here.equals(branch)) {
      return true;
    }
    // On the base, a branch without a plan can be recognised only by the commit it produced.
    boolean unnamed =
        request.plan() == null
            && here.equals(base)
            && home.repository().resolveCommit("HEAD").equals(Optional.of(result));
    return unnamed
        || (requestedName.equals(name)
            && (here.equals(base)
                || here.equals(branch)
                || home.repository().findCheckout(branch).isPresent()));
  }

  /**
   * Returns this record with the commit that put the branch on the base as its result, if someone
   * else, such as GitHub, has squashed or rebased the branch.
   */
  private FeatureMergeRecord withExternalMerge(Repository repository) {
    String ref = Repository.HEADS + base;
    Optional<String> fork =
        repository
            .git()
            .find("merge-base", ref, tip)
            .filter(commit -> !way.movesBase() && !commit.equals(tip));
    Set<String> own = fork.map(commit -> changed(repository, commit, tip)).orElse(Set.of());
    if (own.isEmpty() || !changed(repository, fork.orElseThrow(), ref).containsAll(own)) {
      return this;
    }
    return repository
        .git()
        .run("rev-list", "--first-parent", "--reverse", tip + ".." + ref)
        .text()
        .lines()
        .filter(commit -> Collections.disjoint(own, changed(repository, tip, commit)))
        .findFirst()
        .map(
            commit ->
                new FeatureMergeRecord(
                    name, planId, plan, records, branch, base, tip, commit, way, forced, tidy))
        .orElse(this);
  }

  private static Set<String> changed(Repository repository, String from, String to) {
    return repository.gitObjects().changedPaths(from, to).stream().collect(toSet());
  }

  private boolean isMergedWithoutNewerWork(Repository repository) {
    String ref = Repository.HEADS + base;
    return repository.hasAncestor(ref, result)
        && repository
            .resolveCommit(Repository.HEADS + branch)
            .filter(now -> !now.equals(tip) && !repository.hasAncestor(ref, now))
            .isEmpty()
        && repository
            .git()
            .run(
                "rev-list",
                "-1",
                "--fixed-strings",
                CommitTrailer.TASK.grepOption(planId),
                result + ".." + ref)
            .text()
            .isEmpty();
  }

  /** Returns the ref that preserves the branch's commits, if the base does not contain them. */
  Optional<String> backupRef(Repository repository) {
    return repository.hasAncestor(result, tip)
        ? Optional.empty()
        : Optional.of(
            FeatureWorktreeManager.SQUASHED
                + SafeNames.slug(branch, 60)
                + "/"
                + result.substring(0, 12));
  }

  FeatureMergeRecord asCleanedUp() {
    return new FeatureMergeRecord(
        name, planId, plan, records, branch, base, tip, result, way, forced, true);
  }

  FeatureMergeRecord save(Project project) {
    JsonBinding.writeFile(folder(project).resolve(SafeNames.key(name) + ".json"), this);
    return this;
  }

  private static Path folder(Project project) {
    return project
        .recordsFolder()
        .resolve("finished")
        .resolve(SafeNames.key("/" + project.prefix()));
  }
}
