package dev.tenon.run;

import dev.tenon.agent.Crew;
import dev.tenon.git.Worktree;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import java.nio.file.Files;
import java.util.Optional;

/**
 * Keeps an agent that works on an attempt from starting a run of its own in the same repository.
 */
public final class Nesting {
  private static final String MARK = "tenon-attempt";

  private Nesting() {}

  static void mark(Worktree attempt) {
    Disk.write(attempt.gitFolder().resolve(MARK), "");
  }

  /** An agent that Tenon started is known by its environment, and a host by where it stands. */
  public static void refuse(Project project) {
    if (project.environment().get(Crew.INSIDE).equals(Optional.of(project.records().toString()))
        || project
            .findRepository()
            .filter(repository -> Files.exists(repository.gitFolder().resolve(MARK)))
            .isPresent()) {
      throw new InputException(
          "nested-run",
          "this is inside an attempt of a Tenon run, which must not start another",
          "do the task that you were given, by editing its files directly");
    }
  }
}
