package dev.tenon.run;

import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.cluster.TemporalAddress;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/** Which plan to run, how, and where its commits go. */
@StoredAs("RunRequest")
public record RunRequest(PlanRef plan, RunOptions options, Place place, @Nullable Cluster cluster) {
  /**
   * The workers that make the attempts, and how long one may be silent before it is presumed dead.
   */
  @StoredAs("Cluster")
  public record Cluster(TemporalAddress address, long silenceMillis) {}

  /** Where a run's commits go. */
  @StoredAs("Place")
  public enum Place {
    HERE,
    BRANCH,
    WORKTREE
  }
}
