package dev.tenon.flow;

import dev.tenon.agent.AgentFlags;
import dev.tenon.os.Json;

/**
 * Who answers a flow's calls, as the user's flags say. It is stored with the flow, for replies.
 *
 * @param yes questions get their recommended answer
 * @param host thinking and work go to the caller, and so do questions unless {@code yes} is set
 */
public record Driver(boolean yes, boolean host, AgentFlags agents) {
  Json json() {
    return new Json().put("yes", yes).put("host", host).putAll(agents.json());
  }

  static Driver from(Json json) {
    return new Driver(json.flag("yes"), json.flag("host"), AgentFlags.from(json));
  }

  /** This driver with the flags of a later call on top. */
  public Driver with(Driver later) {
    return new Driver(
        yes || later.yes,
        later.host || (host && !later.agents.namesAgent()),
        agents.with(later.agents));
  }
}
