package dev.tenon.agent;

import dev.tenon.git.Worktree;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import java.nio.file.Files;
import java.util.Optional;

/** Keeps an agent that works on an attempt from running or changing the plan itself. */
public final class RecursionGuard {
  public static final String MARK = "tenon-attempt";

  private RecursionGuard() {}

  public static void mark(Worktree attempt) {
    FileOperations.jot(attempt.gitFolder().resolve(MARK), "");
  }

  /** An agent that Tenon started is known by its environment, and a host by where it stands. */
  public static void refuse(Project project) {
    if (project
            .environment()
            .get(AgentDispatcher.INSIDE)
            .equals(Optional.of(project.records().toString()))
        || isAttempt(project)) {
      throw new InputException(
          ErrorCode.NESTED_RUN,
          "this is inside an attempt of a Tenon run, which must not start another",
          "do the task that you were given, by editing its files directly");
    }
  }

  /** An attempt's copy of the plan counts for nothing, and its records are the run's own. */
  public static void refuseEdits(Project project) {
    if (isAttempt(project)) {
      throw new InputException(
          ErrorCode.NESTED_RUN,
          "this is inside an attempt of a Tenon run, which does not change the plan",
          "just edit the task's files, and Tenon ticks it; if you cannot finish, end with `STATUS: blocked - why`");
    }
  }

  private static boolean isAttempt(Project project) {
    return project
        .findRepository()
        .filter(repository -> Files.exists(repository.gitFolder().resolve(MARK)))
        .isPresent();
  }
}
