package dev.tenon.agent;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Creates the agent with a given name. Tenon never chooses an agent that the user has not named.
 */
public final class AgentFactory {
  private AgentFactory() {}

  public static InputException noAgentError(String need) {
    return new InputException(
        ErrorCode.NO_AGENT,
        need + ", and no agent is named",
        "pass --agent "
            + names("|")
            + " or --agent-command 'COMMAND', or --host to do the work as the calling agent");
  }

  public static AgentDefinition definitionOf(AgentSettings agentSettings, String name) {
    if (!agentSettings.agents().containsKey(name) && BuiltInAgent.named(name).isEmpty()) {
      String known =
          Stream.concat(
                  Stream.of(names(", ")),
                  agentSettings.agents().keySet().stream()
                      .filter(own -> BuiltInAgent.named(own).isEmpty()))
              .collect(joining(", "));
      throw new InputException(
          ErrorCode.UNKNOWN_AGENT,
          "there is no agent named " + name,
          "use one of " + known + ", or define it under `agents:` in .tenon/config.yaml");
    }
    return agentSettings
        .agents()
        .getOrDefault(name, AgentDefinition.of(name, AgentDefinition.Kind.BUILT_IN, name));
  }

  public static Agent create(AgentDefinition definition) {
    return switch (definition.kind()) {
      case BUILT_IN ->
          new EventStreamAgent(definition, builtInAgent(definition, definition.target()));
      case COMMAND ->
          definition.events() != null
              ? new EventStreamAgent(definition, builtInAgent(definition, definition.events()))
              : new ShellCommandAgent(
                  definition.target(),
                  List.of(
                      new ApprovedCommandStore.Item(
                          "agent " + definition.name(), definition.target())));
      case ACP -> new AcpAgent(definition);
      case API ->
          new ModelApiAgent(
              definition,
              ModelApiAgent.Provider.named(definition.target())
                  .orElseThrow(
                      () -> invalid(definition, "`api` must be anthropic, gemini or openai")));
    };
  }

  /** The variable that an API agent takes its key from. */
  public static Optional<String> keyVariable(Agent agent) {
    return agent instanceof ModelApiAgent api ? api.keyVariable() : Optional.empty();
  }

  private static BuiltInAgent builtInAgent(AgentDefinition definition, String name) {
    return BuiltInAgent.named(name)
        .orElseThrow(
            () ->
                invalid(
                    definition,
                    "give it a `command`, `acp` or `api`, or make `like` and `events` one of "
                        + names(", ")));
  }

  private static InputException invalid(AgentDefinition definition, String remedy) {
    return new InputException(
        ErrorCode.BAD_VALUE,
        "the agent " + definition.name() + " in the config is not of a known kind",
        remedy + "; `tenon config get agents` shows its file and line");
  }

  private static String names(String separator) {
    return String.join(separator, BuiltInAgent.names());
  }
}
