package dev.tenon.workflow.task;

import org.jspecify.annotations.Nullable;

/** One task of the plan at a path. */
public record TaskRequest(String plan, String id, boolean force, @Nullable Long timeoutMillis) {}
