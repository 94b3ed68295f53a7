package dev.tenon.detect;

import dev.tenon.git.Repository;
import dev.tenon.project.BaseBranchFinder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The branch that new features should start from, as detected from the repository's branches.
 *
 * @param certain whether the branch is checked out and is the only candidate, so that writing it
 *     into the config makes no decision for the user
 */
public record DetectedBaseBranch(String name, boolean certain) {

  /** Detects the base branch from the refs in this repository, without contacting a remote. */
  public static Optional<DetectedBaseBranch> of(Repository repository) {
    List<String> local =
        repository
            .git()
            .run("for-each-ref", "--format=%(refname)", "refs/heads/")
            .text()
            .lines()
            .map(Repository::shortName)
            .toList();
    String current = Repository.shortName(repository.headRef());
    List<String> candidates =
        Stream.concat(
                BaseBranchFinder.remoteDefault(repository).stream(),
                BaseBranchFinder.COMMON_NAMES.stream()
                    .filter(
                        name ->
                            local.contains(name)
                                || repository
                                    .resolveCommit("refs/remotes/origin/" + name)
                                    .isPresent()))
            .distinct()
            .toList();
    if (candidates.isEmpty()) {
      return Optional.of(new DetectedBaseBranch(current, !local.isEmpty()))
          .filter(unused -> local.size() <= 1 && !current.equals("HEAD"));
    }
    return Optional.of(
        new DetectedBaseBranch(
            candidates.get(0), candidates.equals(List.of(current)) && local.contains(current)));
  }
}
