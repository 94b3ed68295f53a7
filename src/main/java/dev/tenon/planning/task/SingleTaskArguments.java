package dev.tenon.planning.task;

import dev.tenon.project.plans.PlanRef;
import dev.tenon.system.StoredAs;
import org.jspecify.annotations.Nullable;

/** The input of a command that acts on one task of a plan. */
@StoredAs("TaskRequest")
public record SingleTaskArguments(
    PlanRef plan, String id, boolean force, @Nullable Long timeoutMillis, boolean fresh) {}
