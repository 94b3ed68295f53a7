package dev.tenon.flow;

import dev.tenon.agent.AgentFlags;
import dev.tenon.system.Json;

/**
 * Who answers a flow's calls, as the user's flags say. It is stored with the flow, for replies.
 *
 * @param yes questions get their recommended answer
 * @param host thinking and work go to the caller, and so do questions unless {@code yes} is set
 */
public record AnswerMode(boolean yes, boolean host, AgentFlags agents) {
  Json json() {
    return new Json().put("yes", yes).put("host", host).putAll(agents.json());
  }

  static AnswerMode from(Json json) {
    return new AnswerMode(json.flag("yes"), json.flag("host"), AgentFlags.from(json));
  }

  /** This driver with the flags of a later call on top. */
  public AnswerMode with(AnswerMode later) {
    return new AnswerMode(
        yes || later.yes,
        later.host || (host && !later.agents.namesAgent()),
        agents.with(later.agents));
  }
}
