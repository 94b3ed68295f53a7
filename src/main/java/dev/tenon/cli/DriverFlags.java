package dev.tenon.cli;

import dev.tenon.flow.Driver;
import dev.tenon.os.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say who thinks and works. */
final class DriverFlags {
  @Option(
      names = "--agent",
      paramLabel = "NAME",
      order = 50,
      description = "An agent defined under `agents:` in the config.")
  @Nullable String agent;

  @Option(
      names = "--agent-command",
      paramLabel = "COMMAND",
      order = 51,
      description = "A shell command as the agent; it gets its prompt on standard input.")
  @Nullable String agentCommand;

  @Option(
      names = "--host",
      order = 52,
      description = "Hand thinking and work to the caller, which is itself a coding agent.")
  boolean host;

  Driver driver(Context context) {
    if ((host ? 1 : 0) + (agent == null ? 0 : 1) + (agentCommand == null ? 0 : 1) > 1) {
      throw new InputException(
          "usage",
          "--agent, --agent-command and --host each say who does the work",
          "pass only one of them");
    }
    if (agentCommand != null && agentCommand.isBlank()) {
      throw new InputException(
          "usage", "--agent-command is empty", "give the shell command that starts the agent");
    }
    return new Driver(context.yes(), host, agent, agentCommand);
  }
}
