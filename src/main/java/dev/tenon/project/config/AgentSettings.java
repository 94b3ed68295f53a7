package dev.tenon.project.config;

import static java.util.Objects.requireNonNull;

import dev.tenon.system.Durations;
import dev.tenon.text.Yaml;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The config's settings for agents, tiers and roles.
 *
 * @param thinker the agent for thinking steps, if it is not {@code agent}
 * @param userDefinedAgents the agents that only the user's own config defines; they need no
 *     approval
 * @param idleTimeout how long an agent may print nothing, or null if that is not configured
 * @param maxWait the longest time to wait for a usage limit or an outage to end
 */
public record AgentSettings(
    @Nullable String agent,
    @Nullable String thinker,
    @Nullable String fallback,
    Map<String, AgentDefinition> agents,
    Set<String> userDefinedAgents,
    Map<ModelTier, Choice> tiers,
    Map<String, AgentRole> roles,
    @Nullable Duration idleTimeout,
    Duration maxWait,
    @Nullable Budget budget,
    boolean research,
    boolean economy,
    List<McpServerDefinition> mcpServers) {

  /** An agent and a model, either of which may be left to the default. */
  public record Choice(@Nullable String agent, @Nullable String model) {}

  static AgentSettings read(Yaml yaml) {
    Yaml defined = yaml.section("agents");
    var agents = new TreeMap<String, AgentDefinition>();
    defined.keys().forEach(name -> agents.put(name, AgentDefinition.read(name, defined)));
    Yaml mapped = yaml.section("tiers");
    var tiers = new EnumMap<ModelTier, Choice>(ModelTier.class);
    for (ModelTier tier : ModelTier.values()) {
      Yaml choice = mapped.section(tier.toString());
      tiers.put(
          tier,
          new Choice(choice.string("agent").orElse(null), choice.string("model").orElse(null)));
    }
    return new AgentSettings(
        yaml.string("agent").orElse(null),
        yaml.string("thinker").orElse(null),
        yaml.string("fallback").orElse(null),
        agents,
        agents.keySet().stream().filter(defined::inherits).collect(Collectors.toSet()),
        tiers,
        AgentRole.read(yaml.section("roles"), yaml.section("tiers").keys().contains("fast")),
        yaml.value("idle", "a time such as 90s or 10m", Durations::parse).orElse(null),
        yaml.value("wait", "a time such as 20m or 6h, or 0", Durations::parseOrZero)
            .orElse(Duration.ofHours(6)),
        yaml.value("budget", Budget.FORMS, Budget::parse).orElse(null),
        yaml.flag("research", true),
        yaml.flag("economy", false),
        McpServerDefinition.readAll(yaml.section("mcpServers")));
  }

  /** Returns the role with this name. An undefined name gets the settings of the default role. */
  public AgentRole role(String name) {
    AgentRole defaultRole = requireNonNull(roles.get(AgentRole.DEFAULT));
    return roles.getOrDefault(
        name,
        new AgentRole(
            name,
            defaultRole.tier(),
            defaultRole.prompt(),
            defaultRole.agent(),
            defaultRole.model()));
  }

  /**
   * Returns settings in which nothing can replace the agent that a flag names, and a failed service
   * is not waited for.
   */
  public AgentSettings withoutAlternatives() {
    var plainRoles = new HashMap<>(roles);
    plainRoles.replaceAll(
        (name, role) ->
            role.agent() == null
                ? role
                : new AgentRole(name, role.tier(), role.prompt(), null, null));
    return new AgentSettings(
        agent,
        null,
        null,
        agents,
        userDefinedAgents,
        tiers,
        plainRoles,
        idleTimeout,
        Duration.ZERO,
        budget,
        research,
        economy,
        mcpServers);
  }

  public Choice tier(ModelTier tier) {
    return requireNonNull(tiers.get(tier));
  }

  /** Maps the name of every agent that the config refers to, to the first setting that names it. */
  public Map<String, String> referencedAgents() {
    var named = new LinkedHashMap<String, String>();
    BiConsumer<String, @Nullable String> add =
        (setting, name) ->
            Optional.ofNullable(name).ifPresent(present -> named.putIfAbsent(present, setting));
    add.accept("agent", agent);
    add.accept("thinker", thinker);
    add.accept("fallback", fallback);
    tiers.forEach((tier, choice) -> add.accept("tiers." + tier, choice.agent));
    roles.forEach((name, role) -> add.accept("roles." + name, role.agent()));
    return named;
  }
}
