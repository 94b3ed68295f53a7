package dev.tenon.feature;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.git.Repository;
import dev.tenon.project.BaseBranchFinder;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The commits that make up a piece of work.
 *
 * @param base a commit, or the empty tree
 * @param paths the changed files, relative to the repository's root. Files that only other features
 *     changed in the same period are left out.
 */
@StoredAs("Span")
public record CommitRange(String base, String head, List<String> paths) {

  /** Returns the range with every file that differs between the two commits. */
  public static CommitRange between(Project project, String base, String head) {
    return new CommitRange(base, head, project.repository().gitObjects().changedPaths(base, head));
  }

  /**
   * Returns the range from the feature's first commit to HEAD. If the feature has a branch of its
   * own, the range begins where that branch starts.
   */
  public static CommitRange of(TargetFeature scope, @Nullable String base) {
    Project project = scope.project();
    Repository repository = project.repository();
    String head = repository.requireHead();
    Optional<String> fork = BaseBranchFinder.forkPoint(project, base);
    if (base != null) {
      if (fork.isEmpty()
          && !repository.hasAncestor(BaseBranchFinder.of(project, base).orElseThrow(), head)) {
        ShallowCloneGuard.requireFullHistory(repository, "where this branch left " + base);
        throw new InputException(
            ErrorCode.UNKNOWN_BASE,
            base + " and this branch have no commit in common",
            "pass --base with the branch that this branch started from");
      }
      return between(project, fork.orElse(head), head);
    }
    String id = scope.id();
    String start = findBase(scope, fork, head);
    var ownPaths = new HashSet<String>();
    var otherFeaturesPaths = new HashSet<String>();
    for (CommitWithPlanTrailers commit :
        CommitWithPlanTrailers.log(
            repository,
            "--name-only",
            repository.resolveCommit(start).map(from -> from + ".." + head).orElse(head))) {
      (commit.plans().isEmpty() || commit.plans().contains(id) ? ownPaths : otherFeaturesPaths)
          .addAll(commit.paths());
    }
    return new CommitRange(
        start,
        head,
        between(project, start, head).paths.stream()
            .filter(path -> ownPaths.contains(path) || !otherFeaturesPaths.contains(path))
            .toList());
  }

  private static String findBase(TargetFeature scope, Optional<String> fork, String head) {
    Repository repository = scope.project().repository();
    String id = scope.id();
    Optional<String> first =
        CommitWithPlanTrailers.log(
                repository, "--fixed-strings", CommitTrailer.TASK.grepOption(id), head)
            .stream()
            .map(CommitWithPlanTrailers::id)
            .reduce((newer, older) -> older);
    boolean byTenon = first.isPresent() && scope.isRunByTenon();
    // The first Tenon commit may come late in a branch, as when Tenon repairs a teammate's work.
    // The range must then still cover the whole branch.
    if (fork.isPresent()
        && first.filter(commit -> repository.hasAncestor(fork.get(), commit)).isEmpty()
        && (!byTenon || scope.isOnOwnBranch())) {
      return fork.get();
    }
    // Commits by a person or by another tool have no trailers. Such work is assumed to begin with
    // the commit that added the plan.
    Optional<String> oldest =
        byTenon
            ? first
            : findCommitThatAddedPlan(scope, head)
                .filter(commit -> first.isEmpty() || repository.hasAncestor(first.get(), commit))
                .or(() -> first);
    Optional<String> before = oldest.flatMap(commit -> repository.resolveCommit(commit + "^"));
    if (before.isEmpty()) {
      ShallowCloneGuard.requireFullHistory(
          repository, "where the work on " + scope.name() + " began");
    }
    return before.orElseGet(() -> oldest.isPresent() ? repository.gitObjects().emptyTree() : head);
  }

  /** Finds the commit that added the feature's plan. */
  private static Optional<String> findCommitThatAddedPlan(TargetFeature scope, String head) {
    return scope
        .file()
        .gitPath()
        .flatMap(
            path ->
                scope
                    .project()
                    .repository()
                    .git()
                    .find("rev-list", "--topo-order", head, "--", ":(literal)" + path))
        .flatMap(commits -> commits.lines().reduce((newer, older) -> older));
  }

  /**
   * Returns the changed files inside the project, relative to the project's root. Plans and Tenon's
   * other documents are left out.
   */
  public List<String> codeFiles(TargetFeature scope) {
    Project project = scope.project();
    Set<String> plan =
        scope.hasPlan()
            ? scope.file().contents().keySet().stream()
                .flatMap(file -> project.gitPath(file).stream())
                .collect(Collectors.toSet())
            : Set.of();
    return paths.stream()
        .filter(path -> !plan.contains(path))
        .flatMap(path -> project.fromGitIfInside(path).stream())
        .filter(path -> !path.startsWith(".tenon/"))
        .toList();
  }
}
