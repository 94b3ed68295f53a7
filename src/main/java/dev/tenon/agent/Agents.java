package dev.tenon.agent;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.InputException;
import dev.tenon.project.Approvals;
import dev.tenon.project.config.AgentSpec;
import dev.tenon.project.config.Staffing;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes the agent that a name stands for. Tenon never picks one by itself. */
public final class Agents {
  private Agents() {}

  public static InputException missing(String need) {
    return new InputException(
        "no-agent",
        need + ", and no agent is named",
        "pass --agent "
            + names("|")
            + " or --agent-command 'COMMAND', or --host to do the work as the calling agent");
  }

  public static AgentSpec spec(Staffing staffing, String name) {
    if (!staffing.agents().containsKey(name) && Product.named(name).isEmpty()) {
      String known =
          Stream.concat(
                  Stream.of(names(", ")),
                  staffing.agents().keySet().stream().filter(own -> Product.named(own).isEmpty()))
              .collect(joining(", "));
      throw new InputException(
          "unknown-agent",
          "there is no agent named " + name,
          "use one of " + known + ", or define it under `agents:` in .tenon/config.yaml");
    }
    return staffing.agents().getOrDefault(name, AgentSpec.of(name, AgentSpec.Kind.BUILT_IN, name));
  }

  public static Agent create(AgentSpec spec) {
    return switch (spec.kind()) {
      case BUILT_IN -> new ProgramAgent(spec, product(spec, spec.target()));
      case COMMAND ->
          spec.events() != null
              ? new ProgramAgent(spec, product(spec, spec.events()))
              : new CommandAgent(
                  spec.target(),
                  List.of(new Approvals.Item("agent " + spec.name(), spec.target())));
      case ACP -> new AcpAgent(spec);
      case API ->
          new ApiAgent(
              spec,
              ApiAgent.Provider.named(spec.target())
                  .orElseThrow(() -> invalid(spec, "`api` must be anthropic, gemini or openai")));
    };
  }

  /** The variable that an API agent takes its key from. */
  public static Optional<String> keyVariable(Agent agent) {
    return agent instanceof ApiAgent api ? api.keyVariable() : Optional.empty();
  }

  private static Product product(AgentSpec spec, String name) {
    return Product.named(name)
        .orElseThrow(
            () ->
                invalid(
                    spec,
                    "give it a `command`, `acp` or `api`, or make `like` and `events` one of "
                        + names(", ")));
  }

  private static InputException invalid(AgentSpec spec, String remedy) {
    return new InputException(
        "bad-value",
        "the agent " + spec.name() + " in the config is of no known kind",
        remedy + "; `tenon config get agents` shows its file and line");
  }

  private static String names(String separator) {
    return String.join(separator, Product.names());
  }
}
