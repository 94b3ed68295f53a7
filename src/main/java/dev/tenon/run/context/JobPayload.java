package dev.tenon.run.context;

import dev.tenon.system.Json;

/**
 * The data that is sent between a run and a worker: a commit, and a job request or result as JSON.
 */
public record JobPayload(String commit, Json content) {}
