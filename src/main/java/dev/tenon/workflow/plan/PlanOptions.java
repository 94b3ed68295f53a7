package dev.tenon.workflow.plan;

import dev.tenon.os.StoredAs;
import dev.tenon.plan.Depth;
import dev.tenon.plan.Preferences;
import org.jspecify.annotations.Nullable;

/**
 * How to plan. What is null is left to Tenon or to the config.
 *
 * @param research whether an explorer looks up libraries and services, whatever the depth
 * @param jobs the tasks at one time that the expected time is for
 */
@StoredAs("PlanOptions")
public record PlanOptions(
    @Nullable Depth depth,
    Preferences preferences,
    boolean research,
    boolean fix,
    @Nullable Integer jobs) {

  public static PlanOptions at(@Nullable Depth depth) {
    return new PlanOptions(depth, Preferences.NONE, false, false, null);
  }
}
