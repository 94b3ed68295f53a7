package dev.tenon.agent;

import dev.tenon.system.Json;
import org.jspecify.annotations.Nullable;

/** What the command line says about agents. What is null comes from the config. */
public record AgentFlags(
    @Nullable String agent,
    @Nullable String command,
    @Nullable String model,
    @Nullable String fallback,
    @Nullable String budget,
    @Nullable Long waitMillis,
    boolean economy) {
  public static final AgentFlags NONE = new AgentFlags(null, null, null, null, null, null, false);

  public static AgentFlags ofCommand(String command) {
    return new AgentFlags(null, command, null, null, null, null, false);
  }

  public boolean namesAgent() {
    return agent != null || command != null;
  }

  /** These flags with those of a later call on top. A model goes with the agent that it was for. */
  public AgentFlags with(AgentFlags later) {
    AgentFlags who = later.namesAgent() ? later : this;
    return new AgentFlags(
        who.agent,
        who.command,
        later.model != null ? later.model : who.model,
        later.fallback != null ? later.fallback : fallback,
        later.budget != null ? later.budget : budget,
        later.waitMillis != null ? later.waitMillis : waitMillis,
        economy || later.economy);
  }

  public Json json() {
    return new Json()
        .put("agent", agent)
        .put("agentCommand", command)
        .put("model", model)
        .put("fallback", fallback)
        .put("budget", budget)
        .put("wait", waitMillis)
        .put("economy", economy);
  }

  public static AgentFlags from(Json json) {
    return new AgentFlags(
        json.optional("agent"),
        json.optional("agentCommand"),
        json.optional("model"),
        json.optional("fallback"),
        json.optional("budget"),
        json.has("wait") ? json.number("wait") : null,
        json.flag("economy"));
  }
}
