package dev.tenon.run.site;

import dev.tenon.os.Json;

/** What travels between machines: a commit, and an order for it or what came of one. */
public record JobPayload(String commit, Json content) {}
