package dev.tenon.planning.task;

import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/** One task of the plan at a path. */
@StoredAs("TaskRequest")
public record TaskRequest(
    PlanRef plan, String id, boolean force, @Nullable Long timeoutMillis, boolean fresh) {}
