package dev.tenon.workflow.task;

import dev.tenon.project.plans.PlanRef;
import org.jspecify.annotations.Nullable;

/** One task of the plan at a path. */
public record TaskRequest(
    PlanRef plan, String id, boolean force, @Nullable Long timeoutMillis, boolean fresh) {}
