package dev.tenon.feature;

import dev.tenon.attempt.CommitTrailer;
import dev.tenon.git.Repository;
import dev.tenon.project.plans.DirectChange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A commit, by what its trailers say.
 *
 * @param plans the ids of the plans that it was made for
 * @param landed those of them whose tasks it lands
 * @param paths what it changed, if the log was asked for {@code --name-only}
 */
record TrailerCommit(String id, List<String> plans, List<String> landed, List<String> paths) {

  /** Newest first; none on a branch that has no commit. */
  static List<TrailerCommit> log(Repository repository, String... selection) {
    if (repository.commit("HEAD").isEmpty()) {
      return List.of();
    }
    var arguments =
        new ArrayList<>(
            List.of(
                "log",
                "-z",
                "--topo-order",
                "--root",
                "--no-renames",
                "--no-show-signature",
                "--format=%x00%x01%H%n%B"));
    arguments.addAll(List.of(selection));
    arguments.add("--");
    return Stream.of(repository.git().run(arguments.toArray(String[]::new)).text().split("\0\1"))
        .filter(entry -> !entry.isEmpty())
        .map(entry -> of(List.of(entry.split("\0\n?"))))
        .toList();
  }

  private static TrailerCommit of(List<String> fields) {
    String message = fields.get(0);
    List<CommitTrailer.Found> trailers =
        CommitTrailer.in(message).stream()
            .filter(
                found ->
                    found.kind() != CommitTrailer.FORCED && found.kind() != CommitTrailer.REWORDED)
            // Like a commit by hand, a direct change belongs to the feature that is at hand.
            .filter(found -> !DirectChange.isName(found.plan()))
            .toList();
    return new TrailerCommit(
        message.lines().findFirst().orElseThrow(),
        trailers.stream().map(CommitTrailer.Found::plan).toList(),
        trailers.stream()
            .filter(found -> found.kind() == CommitTrailer.TASK)
            .map(CommitTrailer.Found::plan)
            .toList(),
        fields.subList(1, fields.size()));
  }
}
