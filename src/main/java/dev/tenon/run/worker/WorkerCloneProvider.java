package dev.tenon.run.worker;

import dev.tenon.git.Git;
import dev.tenon.git.GitRemote;
import dev.tenon.project.Project;
import dev.tenon.run.cluster.GitJobTransport;
import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds or creates the clones that a worker works in. */
final class WorkerCloneProvider {
  private WorkerCloneProvider() {}

  /**
   * Returns a project for each clone. The Temporal API key is removed from their environment, so
   * that agents and checks cannot read it.
   */
  static List<Project> of(Project here, List<String> named) {
    EnvironmentVariables environment =
        here.environment().with(TemporalConnectionSettings.API_KEY, "");
    Stream<Path> folders =
        named.isEmpty()
            ? Stream.of(here.repository().topFolder())
            : named.stream().map(name -> folder(here, name));
    return folders.distinct().map(folder -> Project.find(environment, folder)).toList();
  }

  private static Path folder(Project here, String name) {
    if (!name.matches("[^/\\\\]{2,}:.*")
        && Files.exists(here.directory().resolve(name).resolve(".git"))) {
      return FileOperations.realPath(here.directory().resolve(name));
    }
    Path clone =
        here.environment()
            .stateFolder()
            .resolve("clones")
            .resolve(GitJobTransport.id(name, here.directory()));
    if (!Files.exists(clone)) {
      // The clone is made under a temporary name, so that a kill cannot leave
      // a partial clone in place.
      Path draft =
          FileOperations.createFolder(FileOperations.parent(clone))
              .resolve("draft-" + Hashes.random(8));
      Git.Result cloned =
          Git.from(here.environment(), here.directory())
              .tryRun("clone", "-q", "--", name, draft.toString());
      if (!cloned.ok()) {
        throw new InputException(
            ErrorCode.NO_REPOSITORY,
            GitRemote.withoutCredentials(name + " cannot be cloned: " + cloned.error()),
            "give --repo the folder of a clone, or an address that git can reach without asking for a password");
      }
      FileOperations.unchecked(() -> FileOperations.move(draft, clone));
    }
    return clone;
  }
}
