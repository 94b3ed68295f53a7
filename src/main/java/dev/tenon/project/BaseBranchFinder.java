package dev.tenon.project;

import dev.tenon.git.Repository;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the base branch that features start from, and the commit at which a branch forked from it.
 * It uses only local refs and never contacts a remote.
 */
public final class BaseBranchFinder {
  /** The usual names of a base branch, the most likely first. */
  public static final List<String> COMMON_NAMES =
      List.of("main", "master", "trunk", "develop", "dev");

  private static final String REMOTES = "refs/remotes/";
  private static final Pattern CREATED = Pattern.compile("(\\w+) branch: Created from (.+)");

  /** The commit at which a branch was made, and the remote branch that it was made from. */
  private record Creation(String commit, String source) {}

  private BaseBranchFinder() {}

  /** Returns the default branch of the remote {@code origin}. */
  public static Optional<String> remoteDefault(Repository repository) {
    return repository
        .git()
        .find("symbolic-ref", "-q", "refs/remotes/origin/HEAD")
        .map(ref -> ref.replaceFirst("^refs/remotes/origin/", ""));
  }

  /**
   * Returns the branch that features start from and are merged into: the given branch, else the one
   * in the config, else the repository's main branch.
   */
  public static Optional<String> of(Project project, @Nullable String given) {
    Repository repository = project.repository();
    String named = given != null ? given : project.config().branch().base();
    if (given == null && named != null && repository.hasNoCommits()) {
      // The configured base does not exist yet. The first run on a feature branch creates it.
      return Optional.empty();
    }
    if (named != null) {
      return Optional.of(
          Stream.of(named, "origin/" + named)
              .filter(name -> repository.resolveCommit(name).isPresent())
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          ErrorCode.UNKNOWN_BASE,
                          "there is no branch or commit " + named,
                          given != null
                              ? "pass an existing branch or commit to --base"
                              : "correct `branch.base` in .tenon/config.yaml")));
    }
    return Stream.concat(remoteDefault(repository).stream(), COMMON_NAMES.stream())
        .flatMap(name -> Stream.of("refs/heads/" + name, "refs/remotes/origin/" + name))
        .filter(ref -> repository.resolveCommit(ref).isPresent())
        .map(ref -> ref.replaceFirst("^refs/(?:heads|remotes)/", ""))
        .findFirst();
  }

  /**
   * Returns the commit at which the current branch forked from the base branch. The result is empty
   * if the current branch is the base, or has no commit of its own.
   */
  public static Optional<String> forkPoint(Project project, @Nullable String base) {
    return forkPoint(project, base, "HEAD");
  }

  public static Optional<String> forkPoint(Project project, @Nullable String base, String head) {
    Repository repository = project.repository();
    Optional<String> tip = repository.resolveCommit(head);
    boolean guessed = base == null && project.config().branch().base() == null;
    List<String> remote =
        repository
            .git()
            .run("for-each-ref", "--format=%(refname)", REMOTES)
            .text()
            .lines()
            .toList();
    Optional<Creation> creation = creation(repository, head);
    Optional<String> usual = of(project, base);
    var branches = new LinkedHashSet<>(usual.stream().toList());
    if (guessed) {
      COMMON_NAMES.stream()
          .filter(name -> !repository.resolveCommit(Repository.HEADS + name).equals(tip))
          .forEach(branches::add);
    }
    var forks = new ArrayList<String>();
    for (String branch : branches) {
      if (branch.equals(usual.orElse(""))
          || repository.resolveCommit(Repository.HEADS + branch).isPresent()) {
        mergeBase(repository, branch, head).ifPresent(forks::add);
      }
      // Remote copies count too: if the local base is behind, other people's commits would seem to
      // belong to this branch. A copy that contains the whole branch has merged it and is ignored,
      // unless the branch has no commit since it was created.
      remoteCopies(repository, branch, remote)
          .flatMap(copy -> mergeBase(repository, copy, head).stream())
          .filter(
              fork -> !tip.equals(Optional.of(fork)) || creation.map(Creation::commit).equals(tip))
          .forEach(forks::add);
    }
    if (guessed) {
      creation
          .flatMap(made -> mergeBase(repository, made.source, head))
          .filter(fork -> !tip.equals(Optional.of(fork)))
          .ifPresent(forks::add);
    }
    // With several candidates, such as main and dev, the newest fork point is the right one.
    return forks.stream()
        .distinct()
        .reduce((one, other) -> repository.hasAncestor(other, one) ? other : one)
        .filter(commit -> !tip.equals(Optional.of(commit)));
  }

  /** Returns the remote branches with the same name as this branch, and its upstream branch. */
  private static Stream<String> remoteCopies(
      Repository repository, String branch, List<String> remote) {
    String name = branch.replaceFirst("^origin/", "");
    return Stream.concat(
            remote.stream().filter(ref -> withoutRemote(ref).equals(name)),
            repository
                .resolveCommit(Repository.HEADS + branch)
                .flatMap(any -> fullName(repository, branch + "@{upstream}"))
                .stream())
        .distinct();
  }

  /**
   * Reads from the reflog where a branch was created. The result is empty unless it was created
   * from a remote branch with a different name.
   */
  private static Optional<Creation> creation(Repository repository, String head) {
    String ref = head.equals("HEAD") ? repository.headRef() : head;
    if (!ref.startsWith(Repository.HEADS)) {
      return Optional.empty();
    }
    return repository
        .git()
        .find("log", "-g", "--no-show-signature", "--format=%H %gs", ref, "--")
        .flatMap(log -> log.lines().reduce((newer, older) -> older))
        .map(CREATED::matcher)
        .filter(Matcher::matches)
        .flatMap(
            entry ->
                fullName(repository, entry.group(2))
                    .filter(source -> source.startsWith(REMOTES))
                    .filter(source -> !withoutRemote(source).equals(Repository.shortName(ref)))
                    .map(source -> new Creation(entry.group(1), source)));
  }

  private static Optional<String> fullName(Repository repository, String name) {
    return repository
        .git()
        .find("rev-parse", "-q", "--verify", "--symbolic-full-name", "--end-of-options", name);
  }

  private static String withoutRemote(String ref) {
    return ref.replaceFirst("^" + REMOTES + "[^/]+/", "");
  }

  private static Optional<String> mergeBase(Repository repository, String one, String other) {
    return repository.git().find("merge-base", one, other);
  }
}
