package dev.tenon.workflow.run;

import dev.tenon.project.PlanRef;
import dev.tenon.run.RunOptions;

/** Which plan to run, how, and where its commits go. */
public record RunRequest(PlanRef plan, RunOptions options, Place place) {
  /** Where a run's commits go. */
  public enum Place {
    HERE,
    BRANCH,
    WORKTREE
  }
}
