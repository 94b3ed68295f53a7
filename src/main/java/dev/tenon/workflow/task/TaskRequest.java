package dev.tenon.workflow.task;

import dev.tenon.os.StoredAs;
import dev.tenon.project.plans.PlanRef;
import org.jspecify.annotations.Nullable;

/** One task of the plan at a path. */
@StoredAs("TaskRequest")
public record TaskRequest(
    PlanRef plan, String id, boolean force, @Nullable Long timeoutMillis, boolean fresh) {}
