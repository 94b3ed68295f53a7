package dev.tenon.flow;

import dev.tenon.agent.AgentFlags;
import dev.tenon.system.Json;

/**
 * Who answers a flow's calls, according to the user's flags. It is stored with the flow, so that a
 * later reply continues in the same mode.
 *
 * @param yes whether questions get their recommended answer
 * @param host whether thinking and work go to the calling agent; questions go there too unless
 *     {@code yes} is set
 * @param compact whether prompts go to files, and long work goes on in the background
 */
public record AnswerMode(
    boolean yes, boolean host, AgentFlags agents, boolean sandbox, boolean compact) {
  public AnswerMode(boolean yes, boolean host, AgentFlags agents) {
    this(yes, host, agents, false, false);
  }

  /** Returns this mode with the sandbox on if {@code wanted} is true. It never turns it off. */
  public AnswerMode withSandbox(boolean wanted) {
    return new AnswerMode(yes, host, agents, sandbox || wanted, compact);
  }

  public AnswerMode withCompact(boolean wanted) {
    return new AnswerMode(yes, host, agents, sandbox, wanted);
  }

  Json json() {
    return new Json()
        .put("yes", yes)
        .put("host", host)
        .put("sandbox", sandbox ? true : null)
        .put("compact", compact ? true : null)
        .putAll(agents.json());
  }

  static AnswerMode from(Json json) {
    return new AnswerMode(
        json.flag("yes"),
        json.flag("host"),
        AgentFlags.from(json),
        json.flag("sandbox"),
        json.flag("compact"));
  }

  /** Returns this mode overridden by the flags of a later command. */
  public AnswerMode with(AnswerMode later) {
    return new AnswerMode(
        yes || later.yes,
        later.host || (host && !later.agents.namesAgent()),
        agents.with(later.agents),
        sandbox || later.sandbox,
        later.compact || (compact && !later.agents.namesAgent()));
  }
}
