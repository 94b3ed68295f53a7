package dev.tenon.feature;

import dev.tenon.git.Repository;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What {@code verify} found, for each tree that it saw. It is kept in this clone's records, since a
 * file on a branch could say anything.
 */
public final class VerdictStore {
  /**
   * A verdict, and the commit that was verified.
   *
   * @param asked the digest of the requirements that it was held against, or ""
   * @param played the scenarios that Tenon played, and that passed
   */
  public record Verdict(
      String commit, boolean ready, List<String> reasons, String asked, List<String> played) {
    public Verdict(String commit, boolean ready, List<String> reasons) {
      this(commit, ready, reasons, "", List.of());
    }
  }

  private final Repository repository;
  private final Path folder;

  public VerdictStore(FeatureScope scope) {
    this.repository = scope.project().repository();
    this.folder =
        scope
            .project()
            .records()
            .resolve("verdicts")
            .resolve(SafeNames.key(scope.project().prefix() + scope.name()));
  }

  /** The verdict that holds for a commit's files. */
  public Optional<Verdict> of(String commit) {
    return Json.load(file(commit))
        .map(
            json ->
                new Verdict(
                    json.string("commit"),
                    json.flag("ready"),
                    json.strings("reasons"),
                    json.string("asked"),
                    json.strings("played")));
  }

  /**
   * Makes a verdict hold for a commit: the verified one, or one that only adds Tenon's own notes to
   * it.
   */
  public void keep(String commit, Verdict verdict) {
    FileOperations.write(
        file(commit),
        Json.stored()
            .put("commit", verdict.commit)
            .put("ready", verdict.ready)
            .put("reasons", verdict.reasons)
            .put("asked", verdict.asked)
            .put("played", verdict.played)
            .toString());
  }

  public Path folder() {
    return folder;
  }

  private Path file(String commit) {
    return folder.resolve(repository.tree(commit) + ".json");
  }
}
