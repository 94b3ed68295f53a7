package dev.tenon.planning.plan;

import dev.tenon.model.PlanningDepth;
import dev.tenon.model.WorkPreferences;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/**
 * Options for planning. For a null value, the configuration or Tenon decides.
 *
 * @param research whether an explorer researches libraries and services at any planning depth
 * @param jobs the number of parallel tasks that the expected time is calculated for
 */
@StoredAs("PlanOptions")
public record PlanOptions(
    @Nullable PlanningDepth depth,
    WorkPreferences preferences,
    boolean research,
    boolean fix,
    @Nullable Integer jobs) {

  public static PlanOptions ofDepth(@Nullable PlanningDepth depth) {
    return new PlanOptions(depth, WorkPreferences.NONE, false, false, null);
  }
}
