package dev.tenon.system.process;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Limits what the jobs of a {@link Shell} can read, write and reach. */
public interface Confinement {
  /** What a job is for, which decides its limits. */
  enum Purpose {
    /** A set-up, a working agent or any other command that may write to its own worktree. */
    WORK,
    /** A check or a gate. It is like {@link #WORK}, but the user can turn its network off. */
    CHECK,
    /** An agent that only reads. */
    THINK,
    /** A git hook that runs before a commit. */
    HOOK
  }

  /**
   * Who a job is run for.
   *
   * @param agent the agent's name or command, which tells whose login the job needs; or ""
   */
  record Use(Purpose purpose, String agent) {
    public static Use of(Purpose purpose) {
      return new Use(purpose, "");
    }
  }

  /**
   * Returns the program and arguments to put in front of the job's command. It throws if the job
   * cannot be confined.
   *
   * @param variables the job's whole environment, which this method may change
   */
  List<String> prefix(ShellJob job, Use use, Map<String, String> variables);

  /**
   * Returns advice for the user if the output shows that a limit was met. It throws if the output
   * shows that the job could not be confined, and so never started.
   */
  Optional<String> explain(int exit, String output, Use use);

  /** Whether a job can start a sandbox of its own. */
  boolean allowsNesting();
}
