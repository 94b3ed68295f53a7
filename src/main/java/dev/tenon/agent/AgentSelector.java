package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.process.Confinement;
import dev.tenon.text.ShellCommandSplitter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which agent and model serve a role, from the flags and the config. */
public record AgentSelector(AgentSettings agentSettings, AgentFlags flags) {
  private static final String COMMAND = "The agent";

  /** An agent, and the model that it is told to use. */
  record Selection(AgentDefinition definition, Agent agent, @Nullable String model) {
    String name() {
      return definition.name();
    }

    /** Returns what a sandbox needs to know about a call to this agent. */
    Confinement.Use use(Agent.Access access) {
      return new Confinement.Use(
          access == Agent.Access.WORK ? Confinement.Purpose.WORK : Confinement.Purpose.THINK,
          requireNonNullElse(definition.events(), definition.target()));
    }
  }

  /**
   * Selects the agent and model for a role. The role's own agent comes first, so that a reviewer
   * can stay with another vendor. Next come the flag, {@code thinker} (for a thinking step), the
   * tier's agent, and finally {@code agent}.
   */
  Optional<Selection> select(String roleName, int retries, Agent.Access access) {
    boolean works = access == Agent.Access.WORK;
    AgentRole role = agentSettings.role(roleName);
    AgentSettings.Choice tier = agentSettings.tier(role.tier().afterRetries(retries));
    String tiersAgent =
        Optional.ofNullable(tier.agent())
            .filter(name -> !works || named(name, null).agent.canEdit())
            .orElse(null);
    String name =
        firstNonNull(
            role.agent(),
            flags.namesAgent() ? requireNonNullElse(flags.agent(), COMMAND) : null,
            works ? null : agentSettings.thinker(),
            tiersAgent,
            agentSettings.agent());
    if (name == null) {
      return Optional.empty();
    }
    // A model name is valid for one agent only, so a model applies only to
    // the agent it was set for.
    String owner = firstNonNull(tier.agent(), agentSettings.agent());
    String tiersModel =
        (owner == null ? role.agent() == null : owner.equals(name)) ? tier.model() : null;
    String rolesModel =
        role.agent() != null || agentSettings.agent() == null || name.equals(agentSettings.agent())
            ? role.model()
            : null;
    return Optional.of(
        named(
            name,
            firstNonNull(role.agent() == null ? flags.model() : null, rolesModel, tiersModel)));
  }

  Optional<Selection> fallback() {
    return Optional.ofNullable(firstNonNull(flags.fallback(), agentSettings.fallback()))
        .map(name -> named(name, null));
  }

  /** Returns the name of the agent that would work in this role. */
  public Optional<String> nameFor(String role) {
    return select(role, 0, Agent.Access.WORK).map(Selection::name);
  }

  /** Whether some agent would serve the role. */
  public boolean hasAgentFor(String role, Agent.Access access) {
    return select(role, 0, access).isPresent();
  }

  public boolean canEdit(String role) {
    return select(role, 0, Agent.Access.WORK)
        .filter(selection -> selection.agent.canEdit())
        .isPresent();
  }

  public boolean canSearch(String role) {
    return agentSettings.research()
        && select(role, 0, Agent.Access.RESEARCH)
            .filter(selection -> selection.agent.canSearch())
            .isPresent();
  }

  /**
   * Returns the commands that need approval for this role. They come from the config's definitions
   * of all agents that may serve it, including on a retry or as the fallback.
   */
  public List<ApprovedCommandStore.Item> approvalItems(String role, Agent.Access access) {
    boolean works = access == Agent.Access.WORK;
    List<Selection> selections =
        IntStream.range(0, works ? 3 : 1)
            .mapToObj(retries -> select(role, retries, access))
            .flatMap(Optional::stream)
            .toList();
    selections.stream()
        .filter(selection -> works && !selection.agent.canEdit())
        .findFirst()
        .ifPresent(
            selection -> {
              throw new InputException(
                  ErrorCode.NO_AGENT,
                  selection.name() + " is a model API, which cannot edit files",
                  "make it the `thinker` in .tenon/config.yaml, and name a coding agent for the work");
            });
    List<Selection> all = Stream.concat(selections.stream(), fallback().stream()).toList();
    return Stream.concat(
            all.stream()
                .filter(selection -> !agentSettings.userDefinedAgents().contains(selection.name()))
                .flatMap(selection -> selection.agent.approvalItems().stream()),
            all.stream()
                .flatMap(selection -> selection.definition.mcpServers().stream())
                .filter(server -> works && !server.fromUserConfig())
                .map(
                    server ->
                        new ApprovedCommandStore.Item(
                            "MCP server " + server.name(), server.describe())))
        .distinct()
        .toList();
  }

  /** Returns what needs approval before the role thinks in this directory. */
  public List<ApprovedCommandStore.Item> thinkingApprovalItems(
      String role, Project project, Path directory) {
    return Stream.concat(
            approvalItems(role, Agent.Access.READ).stream(),
            Stream.concat(select(role, 0, Agent.Access.READ).stream(), fallback().stream())
                .flatMap(selection -> selection.agent.approvalItemsIn(project, directory).stream()))
        .toList();
  }

  /**
   * Returns the words of the command that starts the role's agent. They may name a project script.
   */
  public List<String> commandWords(String role, int retries) {
    return commandWords(select(role, retries, Agent.Access.WORK));
  }

  /** Returns the words of the commands that may serve a call, including the fallback. */
  public List<List<String>> candidateCommands(String role, Agent.Access access) {
    return List.of(commandWords(select(role, 0, access)), commandWords(fallback()));
  }

  private static List<String> commandWords(Optional<Selection> selection) {
    return selection
        .map(Selection::definition)
        .filter(spec -> spec.kind() != AgentDefinition.Kind.API)
        .map(spec -> ShellCommandSplitter.words(requireNonNullElse(spec.program(), spec.target())))
        .orElse(List.of());
  }

  private Selection named(String name, @Nullable String model) {
    if (flags.command() != null && name.equals(COMMAND)) {
      return new Selection(
          AgentDefinition.of(COMMAND, AgentDefinition.Kind.COMMAND, flags.command()),
          new ShellCommandAgent(flags.command(), List.of()),
          model);
    }
    AgentDefinition spec =
        AgentFactory.definitionOf(agentSettings, name).withMcpServers(agentSettings.mcpServers());
    String chosen = firstNonNull(model, spec.model());
    if (chosen != null && chosen.startsWith("-")) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          chosen + " is not a valid model name",
          "correct it; options for an agent go under its `args`");
    }
    return new Selection(spec, AgentFactory.create(spec), chosen);
  }

  private static @Nullable String firstNonNull(@Nullable String... choices) {
    return Arrays.stream(choices).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
