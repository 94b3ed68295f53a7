package dev.tenon.agent;

import dev.tenon.system.Json;
import org.jspecify.annotations.Nullable;

/** The command-line flags about agents. For a value that is null, the config applies. */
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

  /**
   * Returns these flags overridden by those of a later command. If the later command names an
   * agent, the earlier model is dropped, because it was meant for the earlier agent.
   */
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
