package dev.tenon.workflow.scope;

import dev.tenon.git.Repository;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.run.landing.Trailer;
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
record Commit(String id, List<String> plans, List<String> landed, List<String> paths) {

  /** Newest first; none on a branch that has no commit. */
  static List<Commit> log(Repository repository, String... selection) {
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

  private static Commit of(List<String> fields) {
    String message = fields.get(0);
    List<Trailer.Found> trailers =
        Trailer.in(message).stream()
            .filter(found -> found.kind() != Trailer.FORCED && found.kind() != Trailer.REWORDED)
            // Like a commit by hand, a direct change belongs to the feature that is at hand.
            .filter(found -> !DirectChange.isName(found.plan()))
            .toList();
    return new Commit(
        message.lines().findFirst().orElseThrow(),
        trailers.stream().map(Trailer.Found::plan).toList(),
        trailers.stream()
            .filter(found -> found.kind() == Trailer.TASK)
            .map(Trailer.Found::plan)
            .toList(),
        fields.subList(1, fields.size()));
  }
}
