package dev.tenon.planning.plan;

import dev.tenon.model.PlanningDepth;
import dev.tenon.model.WorkPreferences;
import dev.tenon.system.StoredAs;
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
