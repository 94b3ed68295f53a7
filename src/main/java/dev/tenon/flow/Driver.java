package dev.tenon.flow;

import dev.tenon.os.Json;
import org.jspecify.annotations.Nullable;

/**
 * Who answers a flow's calls, as the user's flags say. It is stored with the flow, for replies.
 *
 * @param yes questions get their recommended answer
 * @param host thinking and work go to the caller, and so do questions unless {@code yes} is set
 */
public record Driver(
    boolean yes, boolean host, @Nullable String agent, @Nullable String agentCommand) {
  Json json() {
    return new Json()
        .put("yes", yes)
        .put("host", host)
        .put("agent", agent)
        .put("agentCommand", agentCommand);
  }

  static Driver from(Json json) {
    return new Driver(
        json.flag("yes"),
        json.flag("host"),
        json.has("agent") ? json.string("agent") : null,
        json.has("agentCommand") ? json.string("agentCommand") : null);
  }

  /** This driver with the flags of a later call on top. */
  public Driver with(Driver later) {
    Driver model = later.host || later.agent != null || later.agentCommand != null ? later : this;
    return new Driver(yes || later.yes, model.host, model.agent, model.agentCommand);
  }
}
