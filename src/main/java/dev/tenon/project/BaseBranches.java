package dev.tenon.project;

import dev.tenon.git.Repository;
import dev.tenon.os.InputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the branch that features start from, and where a branch left it. It asks no remote. */
public final class BaseBranches {
  /** The names that such a branch goes by, likeliest first. */
  public static final List<String> USUAL = List.of("main", "master", "trunk", "develop", "dev");

  private BaseBranches() {}

  /** The branch that a clone of origin starts on. */
  public static Optional<String> remoteDefault(Repository repository) {
    return repository
        .git()
        .find("symbolic-ref", "-q", "refs/remotes/origin/HEAD")
        .map(ref -> ref.replaceFirst("^refs/remotes/origin/", ""));
  }

  /**
   * The branch that features start from and return to: the given one, the config's, else the
   * repository's main one.
   */
  public static Optional<String> of(Project project, @Nullable String given) {
    Repository repository = project.repository();
    String named = given != null ? given : project.config().branch().base();
    if (named != null) {
      return Optional.of(
          Stream.of(named, "origin/" + named)
              .filter(name -> repository.commit(name).isPresent())
              .findFirst()
              .orElseThrow(
                  () ->
                      new InputException(
                          "unknown-base",
                          "there is no branch or commit " + named,
                          given != null
                              ? "give --base one that exists"
                              : "correct `branch.base` in .tenon/config.yaml")));
    }
    return Stream.concat(remoteDefault(repository).stream(), USUAL.stream())
        .flatMap(name -> Stream.of("refs/heads/" + name, "refs/remotes/origin/" + name))
        .filter(ref -> repository.commit(ref).isPresent())
        .map(ref -> ref.replaceFirst("^refs/(?:heads|remotes)/", ""))
        .findFirst();
  }

  /**
   * Where the current branch left the base branch; empty if it is that branch, or has no commit of
   * its own.
   */
  public static Optional<String> fork(Project project, @Nullable String base) {
    return fork(project, base, "HEAD");
  }

  public static Optional<String> fork(Project project, @Nullable String base, String head) {
    Repository repository = project.repository();
    // With both main and dev there, the nearer one is where the branch started.
    return Stream.concat(
            of(project, base).stream(),
            base != null || project.config().branch().base() != null
                ? Stream.empty()
                : USUAL.stream()
                    .map(name -> "refs/heads/" + name)
                    .filter(
                        ref ->
                            repository.commit(ref).isPresent()
                                && !repository.commit(ref).equals(repository.commit(head))))
        .flatMap(
            branch -> {
              Optional<String> own = repository.git().find("merge-base", branch, head);
              // A local base that lags behind its remote would count other people's commits as this
              // branch's.
              return repository
                  .git()
                  .find("merge-base", branch + "@{upstream}", head)
                  .filter(
                      remote ->
                          own.isPresent()
                              && repository.contains(remote, own.get())
                              && !repository.commit(head).equals(Optional.of(remote)))
                  .or(() -> own)
                  .stream();
            })
        .reduce((one, other) -> repository.contains(other, one) ? other : one)
        .filter(commit -> !repository.commit(head).equals(Optional.of(commit)));
  }
}
