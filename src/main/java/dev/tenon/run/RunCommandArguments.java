package dev.tenon.run;

import dev.tenon.project.plans.PlanRef;
import dev.tenon.run.cluster.TemporalConnectionSettings;
import dev.tenon.run.context.RunOptions;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/** The input of a run: the plan, the options, and where the commits go. */
@StoredAs("RunRequest")
public record RunCommandArguments(
    PlanRef plan, RunOptions options, Place place, @Nullable Cluster cluster) {
  /**
   * The cluster whose workers make the attempts. A worker that sends no heartbeat for {@code
   * silenceMillis} is presumed dead.
   */
  @StoredAs("Cluster")
  public record Cluster(TemporalConnectionSettings address, long silenceMillis) {}

  /** Where a run's commits go. */
  @StoredAs("Place")
  public enum Place {
    HERE,
    BRANCH,
    WORKTREE
  }
}
