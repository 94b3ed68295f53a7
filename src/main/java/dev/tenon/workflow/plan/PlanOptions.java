package dev.tenon.workflow.plan;

import dev.tenon.os.StoredAs;
import dev.tenon.plan.PlanningDepth;
import dev.tenon.plan.WorkPreferences;
import org.jspecify.annotations.Nullable;

/**
 * How to plan. What is null is left to Tenon or to the config.
 *
 * @param research whether an explorer looks up libraries and services, whatever the depth
 * @param jobs the tasks at one time that the expected time is for
 */
@StoredAs("PlanOptions")
public record PlanOptions(
    @Nullable PlanningDepth depth,
    WorkPreferences preferences,
    boolean research,
    boolean fix,
    @Nullable Integer jobs) {

  public static PlanOptions at(@Nullable PlanningDepth depth) {
    return new PlanOptions(depth, WorkPreferences.NONE, false, false, null);
  }
}
