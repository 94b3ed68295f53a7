package dev.tenon.agent;

import dev.tenon.os.InputException;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.Config;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the agent that the user named. Tenon never picks one by itself. */
public final class Agents {
  private Agents() {}

  /** The agent of the flags, else that of the config, else none. */
  public static Optional<Agent> named(
      Config config, @Nullable String name, @Nullable String command) {
    if (command != null) {
      return Optional.of(new CommandAgent(command, List.of()));
    }
    return Optional.ofNullable(name != null ? name : config.agent())
        .map(chosen -> defined(config, chosen));
  }

  public static InputException missing(String need) {
    return new InputException(
        "no-agent",
        need + ", and no agent is named",
        "pass --agent-command 'COMMAND' or --agent NAME, or --host to do the work as the calling agent");
  }

  private static Agent defined(Config config, String name) {
    String command = config.agents().get(name);
    if (command == null) {
      throw new InputException(
          "unknown-agent",
          "no agent named "
              + name
              + " is defined"
              + (config.agents().isEmpty()
                  ? ""
                  : "; there are " + Words.list(config.agents().keySet())),
          "add `agents: { "
              + name
              + ": { command: \"...\" } }` to .tenon/config.yaml, or pass --agent-command");
    }
    return new CommandAgent(command, List.of(new Approvals.Item("agent " + name, command)));
  }
}
