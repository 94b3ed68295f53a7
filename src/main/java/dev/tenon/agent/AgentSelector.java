package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.model.CheckCommandAnalysis;
import dev.tenon.project.ApprovalStore;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.AgentSettings;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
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
  record Part(AgentDefinition spec, Agent agent, @Nullable String model) {
    String name() {
      return spec.name();
    }
  }

  /**
   * Selects the agent and model for a role. The role's own agent comes first, so that a reviewer
   * can stay with another vendor. Next come the flag, {@code thinker} (for a thinking step), the
   * tier's agent, and finally {@code agent}.
   */
  Optional<Part> of(String roleName, int retries, Agent.Access access) {
    boolean works = access == Agent.Access.WORK;
    AgentRole role = agentSettings.role(roleName);
    AgentSettings.Choice tier = agentSettings.tier(role.tier().raised(retries));
    String tiersAgent =
        Optional.ofNullable(tier.agent())
            .filter(name -> !works || named(name, null).agent.canEdit())
            .orElse(null);
    String name =
        first(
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
    String owner = first(tier.agent(), agentSettings.agent());
    String tiersModel =
        (owner == null ? role.agent() == null : owner.equals(name)) ? tier.model() : null;
    String rolesModel =
        role.agent() != null || agentSettings.agent() == null || name.equals(agentSettings.agent())
            ? role.model()
            : null;
    return Optional.of(
        named(name, first(role.agent() == null ? flags.model() : null, rolesModel, tiersModel)));
  }

  Optional<Part> fallback() {
    return Optional.ofNullable(first(flags.fallback(), agentSettings.fallback()))
        .map(name -> named(name, null));
  }

  /** Whether some agent would serve the role. */
  public boolean serves(String role, Agent.Access access) {
    return of(role, 0, access).isPresent();
  }

  public boolean edits(String role) {
    return of(role, 0, Agent.Access.WORK)
        .filter(selection -> selection.agent.canEdit())
        .isPresent();
  }

  public boolean searches(String role) {
    return agentSettings.research()
        && of(role, 0, Agent.Access.RESEARCH)
            .filter(selection -> selection.agent.canSearch())
            .isPresent();
  }

  /**
   * Returns the commands that need approval for this role. They come from the config's definitions
   * of all agents that may serve it, including on a retry or as the fallback.
   */
  public List<ApprovalStore.Item> commands(String role, Agent.Access access) {
    boolean works = access == Agent.Access.WORK;
    List<Part> selections =
        IntStream.range(0, works ? 3 : 1)
            .mapToObj(retries -> of(role, retries, access))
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
    return Stream.concat(selections.stream(), fallback().stream())
        .filter(selection -> !agentSettings.ownAgents().contains(selection.name()))
        .flatMap(selection -> selection.agent.commands().stream())
        .distinct()
        .toList();
  }

  /**
   * Returns the words of the command that starts the role's agent. They may name a project script.
   */
  public List<String> commandWords(String role, int retries) {
    return of(role, retries, Agent.Access.WORK)
        .map(Part::spec)
        .filter(spec -> spec.kind() != AgentDefinition.Kind.API)
        .map(spec -> CheckCommandAnalysis.words(requireNonNullElse(spec.program(), spec.target())))
        .orElse(List.of());
  }

  private Part named(String name, @Nullable String model) {
    if (flags.command() != null && name.equals(COMMAND)) {
      return new Part(
          AgentDefinition.of(COMMAND, AgentDefinition.Kind.COMMAND, flags.command()),
          new CommandAgent(flags.command(), List.of()),
          model);
    }
    AgentDefinition spec = AgentFactory.spec(agentSettings, name);
    String chosen = first(model, spec.model());
    if (chosen != null && chosen.startsWith("-")) {
      throw new InputException(
          ErrorCode.BAD_VALUE,
          chosen + " cannot be a model's name",
          "correct it; options for an agent go under its `args`");
    }
    return new Part(spec, AgentFactory.create(spec), chosen);
  }

  private static @Nullable String first(@Nullable String... choices) {
    return Arrays.stream(choices).filter(Objects::nonNull).findFirst().orElse(null);
  }
}
