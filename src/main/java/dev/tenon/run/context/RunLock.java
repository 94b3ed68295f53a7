package dev.tenon.run.context;

import dev.tenon.project.plans.PlanFile;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StopException;
import java.nio.file.Path;
import java.util.function.Function;

/** Lets only one process at a time work with the records of a plan or of a worker's clone. */
public final class RunLock {
  private static final String FILE = "run.lock";

  private RunLock() {}

  public static boolean isHeld(Path records) {
    return ProcessLock.isHeld(records.resolve(FILE));
  }

  /** Locks the plan for this process, and cleans up after an earlier process that was killed. */
  public static ProcessLock acquire(WorktreeExecutionServices worktrees, PlanFile plan) {
    return acquire(
        worktrees,
        holder ->
            new StopException(
                ErrorCode.LOCKED,
                plan.name() + " is being run by " + holder + ".",
                "wait for it, or ask it to stop with `tenon pause`"));
  }

  /**
   * Takes the lock. If it is held, {@code whenHeld} is given a description of the holder and
   * creates the error to throw.
   */
  public static ProcessLock acquire(
      WorktreeExecutionServices worktrees, Function<String, StopException> whenHeld) {
    Path file = worktrees.records().resolve(FILE);
    ProcessLock lock =
        ProcessLock.tryAcquire(file)
            .orElseThrow(() -> whenHeld.apply(ProcessLock.describeHolder(file)));
    try {
      worktrees.shell().endOrphans();
      LandingBranchUpdater.recover(worktrees.project());
      worktrees.pool().removeAbandoned();
      return lock;
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }
}
