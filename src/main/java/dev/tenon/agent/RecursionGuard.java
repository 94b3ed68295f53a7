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
    FileOperations.writeWithoutSync(attempt.gitFolder().resolve(MARK), "");
  }

  /**
   * Throws if this process runs inside an attempt. An agent that Tenon started is recognised by an
   * environment variable, and a host agent by the mark in the worktree that it works in.
   */
  public static void rejectNestedRun(Project project) {
    if (project
            .environment()
            .get(AgentDispatcher.AGENT_VARIABLE)
            .equals(Optional.of(project.recordsFolder().toString()))
        || isAttempt(project)) {
      throw new InputException(
          ErrorCode.NESTED_RUN,
          "this is inside an attempt of a Tenon run, which must not start another",
          "do the task that you were given, by editing its files directly");
    }
  }

  /**
   * Throws if the project is an attempt's worktree. Edits to its copy of the plan would have no
   * effect, and its records belong to the run.
   */
  public static void rejectPlanEdits(Project project) {
    if (isAttempt(project)) {
      throw new InputException(
          ErrorCode.NESTED_RUN,
          "this is inside an attempt of a Tenon run, which does not change the plan",
          "edit only the task's files, and Tenon will tick the task; if you cannot finish, end with `STATUS: blocked - why`");
    }
  }

  /** Whether this process runs under an agent that Tenon started, or in an attempt's worktree. */
  public static boolean isWorkingForTenon(Project project) {
    return project.environment().get(AgentDispatcher.AGENT_VARIABLE).isPresent()
        || isAttempt(project);
  }

  private static boolean isAttempt(Project project) {
    return project
        .findRepository()
        .filter(repository -> Files.exists(repository.gitFolder().resolve(MARK)))
        .isPresent();
  }
}
