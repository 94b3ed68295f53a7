package dev.tenon.delivery.finish;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.attempt.Attempt;
import dev.tenon.attempt.AttemptStore;
import dev.tenon.feature.CommitRange;
import dev.tenon.feature.TargetFeature;
import dev.tenon.format.foreign.OpenSpecChange;
import dev.tenon.git.Repository;
import dev.tenon.project.Project;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.PlanResolver;
import dev.tenon.project.plans.WorktreePlanFinder;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A feature with its branch and base branch. Both branches are given by their short names.
 *
 * @param userProject the project in which the user gave the command
 * @param scope the feature, in the checkout that has its branch
 * @param base the branch to merge into, which equals {@code branch} if the work was done on the
 *     base
 */
record FeatureAndBaseBranches(
    Project userProject, TargetFeature scope, String branch, String base) {

  static FeatureAndBaseBranches find(Project home, FinishCommandArguments request) {
    Repository repository = home.repository();
    repository.requireNoOperationUnderWay();
    String here = Repository.shortName(repository.headRef());
    if (repository.resolveCommit("HEAD").isEmpty()) {
      throw new InputException(
          ErrorCode.NO_BRANCH,
          here + " has no commit, so there is no feature on it",
          "build something first, with `tenon build \"what to build\"`");
    }
    if (!repository.headRef().startsWith(Repository.HEADS)) {
      throw new InputException(
          ErrorCode.NO_BRANCH,
          "your checkout is not on a branch",
          "switch to the feature's branch, or make one with `git switch -c NAME`");
    }
    Optional<PlanFile> inWorktree = new WorktreePlanFinder(home).findBuilt(request.plan());
    String theirs = inWorktree.map(plan -> plan.project().repository().headRef()).orElse("");
    if (inWorktree.isPresent() && theirs.startsWith(Repository.HEADS)) {
      String branch = Repository.shortName(theirs);
      return new FeatureAndBaseBranches(
          home,
          new TargetFeature(inWorktree.get()),
          branch,
          TargetBranchResolver.resolve(home, branch, request.base()));
    }
    String name = featureName(home, request);
    boolean onBase =
        TargetBranchResolver.isLongLived(home, here)
            || (request.base() != null
                && here.equals(TargetBranchResolver.toLocalBranch(repository, request.base())));
    // A run on a separate branch or worktree may have left a copy of the plan in this checkout, so
    // look for the feature's own branch.
    List<String> own =
        isNamed(here, name) || !(onBase || request.plan() != null)
            ? List.of()
            : TargetBranchResolver.branches(repository).stream()
                .filter(
                    branch ->
                        isNamed(branch, name)
                            && !TargetBranchResolver.isLongLived(home, branch)
                            && !repository.hasAncestor("HEAD", Repository.HEADS + branch))
                .toList();
    if (own.isEmpty()) {
      TargetFeature scope = TargetFeature.find(home, new PlanResolver(home), request.plan());
      return new FeatureAndBaseBranches(
          home,
          requireFeature(scope),
          here,
          TargetBranchResolver.resolve(home, here, request.base()));
    }
    String branch = own.get(0);
    Optional<Repository.Checkout> folder = repository.findCheckout(branch);
    if (own.size() > 1 || folder.isEmpty()) {
      throw new InputException(
          ErrorCode.OTHER_BRANCH,
          "the work on " + name + " is on " + Strings.list(own) + ", and you are on " + here,
          "run the same command again after `git switch "
              + SafeNames.shellQuote(own.size() > 1 ? "BRANCH" : branch)
              + "`");
    }
    Project there = Project.find(home.environment(), folder.get().folder().resolve(home.prefix()));
    return new FeatureAndBaseBranches(
        home,
        TargetFeature.find(there, new PlanResolver(there), null),
        branch,
        TargetBranchResolver.resolve(home, branch, request.base()));
  }

  /** Returns the feature's name, even if its plan exists only on another branch. */
  static String featureName(Project home, FinishCommandArguments request) {
    try {
      return new WorktreePlanFinder(home)
          .findBuilt(request.plan())
          .map(TargetFeature::new)
          .orElseGet(() -> TargetFeature.find(home, new PlanResolver(home), request.plan()))
          .name();
    } catch (InputException notHere) {
      return requireNonNullElse(request.plan(), "");
    }
  }

  private static boolean isNamed(String branch, String name) {
    String tail = branch.substring(branch.lastIndexOf('/') + 1);
    // A run truncates a long feature name at a hyphen when it names the branch.
    return branch.equals(name)
        || tail.equals(name)
        || (tail.length() > 30 && name.startsWith(tail + "-"));
  }

  private static TargetFeature requireFeature(TargetFeature scope) {
    if (scope.file().isList()) {
      throw new InputException(
          ErrorCode.NO_PLAN,
          scope.file().name() + " lists features, each of which is finished separately",
          "name one of them");
    }
    return scope;
  }

  /** Returns the feature. It follows a plan that finishing has moved to OpenSpec's archive. */
  @Override
  public TargetFeature scope() {
    Path now = OpenSpecChange.followToArchive(scope.file().path());
    return now.equals(scope.file().path())
        ? scope
        : new TargetFeature(new PlanResolver(scope.project()).at(scope.file().ref().at(now)));
  }

  Project project() {
    return scope.project();
  }

  Repository repository() {
    return project().repository();
  }

  boolean isOnBase() {
    return branch.equals(base);
  }

  String tip() {
    return repository().resolveCommit(Repository.HEADS + branch).orElseThrow();
  }

  /** Returns the tip of the base. If the base has no local branch, it uses the one on origin. */
  String baseTip() {
    return repository()
        .resolveCommit(Repository.HEADS + base)
        .or(() -> repository().resolveCommit("refs/remotes/origin/" + base))
        .orElseThrow();
  }

  /** Returns the commit that the feature started from, regardless of later merges and rebases. */
  String startCommit() {
    Repository repository = repository();
    return attempts().stream()
        .min(Comparator.comparingLong(attempt -> attempt.start().at()))
        .flatMap(first -> repository.resolveCommit(first.start().base()))
        .or(
            () ->
                ownCommits().stream()
                    .findFirst()
                    .flatMap(first -> repository.resolveCommit(first + "^")))
        .orElseGet(() -> CommitRange.of(scope(), null).base());
  }

  /** Returns the branch's first-parent commits that are not on the base, oldest first. */
  List<String> ownCommits() {
    return repository()
        .git()
        .run("rev-list", "--first-parent", "--reverse", baseTip() + ".." + tip())
        .text()
        .lines()
        .toList();
  }

  List<Attempt> attempts() {
    return AttemptStore.of(scope().file(), scope().plan()).all();
  }

  /** Returns a command for this feature that works from the user's current directory. */
  String command(String verb) {
    return "tenon "
        + verb
        + scope().commandArgument()
        + (repository().topFolder().equals(userProject.repository().topFolder())
            ? ""
            : " -C " + SafeNames.shellQuote(project().root().toString()));
  }
}
