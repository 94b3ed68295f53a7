package dev.tenon.delivery.finish;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.git.Repository;
import dev.tenon.project.BaseBranchFinder;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Determines the base branch that a feature is merged into. */
final class TargetBranchResolver {

  private TargetBranchResolver() {}

  static List<String> branches(Repository repository, String... filters) {
    return repository
        .git()
        .run(
            Stream.of(
                    Stream.of("for-each-ref", "--format=%(refname)"),
                    Stream.of(filters),
                    Stream.of(Repository.HEADS))
                .flatMap(words -> words)
                .toArray(String[]::new))
        .text()
        .lines()
        .map(Repository::shortName)
        .toList();
  }

  /** Whether this is a long-lived branch that features start from. It is never deleted. */
  static boolean isLongLived(Project project, String branch) {
    return BaseBranchFinder.COMMON_NAMES.contains(branch)
        || BaseBranchFinder.of(project, null)
            .map(TargetBranchResolver::local)
            .equals(Optional.of(branch));
  }

  /** Returns the local branch that {@code --base} refers to, such as main for origin/main. */
  static String toLocalBranch(Repository repository, String given) {
    return repository.resolveCommit(Repository.HEADS + given).isPresent() ? given : local(given);
  }

  /** Returns the base of the branch, or the branch itself if it has no base. */
  static String resolve(Project project, String branch, @Nullable String given) {
    Repository repository = project.repository();
    if (given != null) {
      String base = toLocalBranch(repository, given);
      if (Stream.of(Repository.HEADS, "refs/remotes/origin/")
          .noneMatch(
              refs -> repository.git().tryRun("show-ref", "--verify", "-q", refs + base).ok())) {
        throw new InputException(
            ErrorCode.UNKNOWN_BASE,
            "there is no branch " + given,
            "pass --base with one of: " + Strings.list(branches(repository)));
      }
      return base;
    }
    if (isLongLived(project, branch)) {
      return branch;
    }
    Optional<String> usual = BaseBranchFinder.of(project, null);
    if (project.config().branch().base() != null) {
      return resolve(project, branch, usual.orElseThrow());
    }
    List<String> all = branches(repository);
    List<String> left =
        cameFrom(repository, branch)
            .filter(all::contains)
            .filter(from -> usual.isEmpty() || isLongLived(project, from))
            .toList();
    // Choose the nearest candidate, because main may exist even though features start from dev.
    return Stream.of(
            left.stream(),
            usual.stream(),
            BaseBranchFinder.COMMON_NAMES.stream().filter(all::contains))
        .flatMap(names -> names)
        .distinct()
        .min(
            Comparator.comparingInt(
                base ->
                    Integer.parseInt(
                        repository
                            .git()
                            .run(
                                "rev-list",
                                "--count",
                                base + ".." + Repository.HEADS + branch,
                                "--")
                            .text())))
        .map(TargetBranchResolver::local)
        .orElse(branch);
  }

  /**
   * Refuses to continue if the base is unclear: none was found, or merging into the guessed base
   * would also bring in another branch's commits.
   */
  static void requireUnambiguousBase(FeatureAndBaseBranches branchState, @Nullable String given) {
    Repository repository = branchState.repository();
    if (branchState.isOnBase()) {
      if (given == null
          && !isLongLived(branchState.userProject(), branchState.branch())
          && branches(repository).size() > 1) {
        throw new InputException(
            ErrorCode.UNCLEAR_BASE,
            "Tenon cannot tell which branch " + branchState.branch() + " came from",
            "name it with --base, or as `branch.base` in .tenon/config.yaml");
      }
      return;
    }
    List<String> commits = branchState.ownCommits();
    if (given != null
        || branchState.project().config().branch().base() != null
        || commits.isEmpty()) {
      return;
    }
    repository
        .git()
        .run(
            "rev-list",
            "--fixed-strings",
            CommitTrailer.TASK.grepOption(branchState.scope().id()),
            branchState.baseTip() + ".." + branchState.tip())
        .text()
        .lines()
        .reduce((newer, older) -> older)
        .flatMap(
            first ->
                branches(repository, "--contains", commits.get(0), "--no-contains", first).stream()
                    .findFirst())
        .ifPresent(
            other -> {
              throw new InputException(
                  ErrorCode.UNCLEAR_BASE,
                  branchState.branch()
                      + " shares commits with "
                      + other
                      + " that "
                      + branchState.base()
                      + " lacks",
                  "name the branch to merge into, with --base "
                      + SafeNames.shellQuote(other)
                      + ", or --base "
                      + SafeNames.shellQuote(branchState.base()));
            });
  }

  /**
   * Returns candidates for the branch's origin: the branch that the user first switched to it from,
   * and the branch of the main checkout.
   */
  private static Stream<String> cameFrom(Repository repository, String branch) {
    return Stream.concat(
            Pattern.compile("(?m)^checkout: moving from (\\S+) to " + Pattern.quote(branch) + "$")
                .matcher(
                    repository
                        .git()
                        .find(
                            "log",
                            "-g",
                            "-1000",
                            "--no-show-signature",
                            "--format=%gs",
                            "HEAD",
                            "--")
                        .orElse(""))
                .results()
                .map(found -> found.group(1))
                .reduce((newer, older) -> older)
                .stream(),
            repository.checkouts().stream()
                .limit(1)
                .map(main -> Repository.shortName(main.branch())))
        .filter(from -> !from.equals(branch));
  }

  private static String local(String name) {
    return name.replaceFirst("^origin/", "");
  }
}
