package dev.tenon.run.context;

import dev.tenon.system.Json;

/** What travels between machines: a commit, and an order for it or what came of one. */
public record JobPayload(String commit, Json content) {}
