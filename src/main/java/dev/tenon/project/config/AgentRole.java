package dev.tenon.project.config;

import static java.util.Objects.requireNonNull;

import dev.tenon.model.PlanDraft;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.FileOperations;
import dev.tenon.text.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A role in which an agent works: a short prompt and a model tier. A role may also name the agent
 * or model that it must use.
 */
public record AgentRole(
    String name, ModelTier tier, String prompt, @Nullable String agent, @Nullable String model) {
  public static final String DEFAULT = "implementer";

  /** Returns what a sentence calls the role, such as "test reviewer" for {@code reviewer-tests}. */
  public static String inWords(String name) {
    return switch (name) {
      case "reviewer-tests" -> "test reviewer";
      case "reviewer-reducer" -> "reviewer";
      case "writer-deep" -> "writer";
      default -> name.replaceFirst("^reviewer-(.+)", "$1 reviewer");
    };
  }

  public static String nameFor(Task task) {
    return task.get(TaskField.ROLE).orElse(DEFAULT);
  }

  /** The built-in roles, with a project's additions and changes. */
  static Map<String, AgentRole> read(Yaml own, boolean hasFastTier) {
    var roles = new LinkedHashMap<String, AgentRole>();
    for (Yaml layer :
        List.of(Yaml.parse(FileOperations.readResource("roles.yaml"), "roles.yaml", 1), own)) {
      for (String name : layer.keys()) {
        Yaml yaml = layer.section(name);
        AgentRole inherited =
            roles.getOrDefault(name, new AgentRole(name, ModelTier.STANDARD, "", null, null));
        roles.put(
            name,
            new AgentRole(
                name,
                yaml.value("tier", "fast, standard or deep", ModelTier::named)
                    .orElse(inherited.tier),
                yaml.string("prompt").orElse(inherited.prompt).strip(),
                yaml.string("agent").orElse(null),
                yaml.string("model").orElse(null)));
      }
    }
    roles.computeIfPresent(
        PlanDraft.EASY_ROLE,
        (name, light) -> light.withDefaultsFrom(requireNonNull(roles.get(DEFAULT)), hasFastTier));
    // The specialist reviewers inherit the agent of `reviewer`, so one
    // setting changes all of them.
    AgentRole reviewer = requireNonNull(roles.get("reviewer"));
    roles.replaceAll(
        (name, role) ->
            name.startsWith("reviewer-") && role.agent == null && reviewer.agent != null
                ? new AgentRole(
                    name,
                    role.tier,
                    role.prompt,
                    reviewer.agent,
                    role.model == null ? reviewer.model : role.model)
                : role);
    return roles;
  }

  /**
   * Fills this role's unset values from the default role. If no fast tier is configured, the
   * default role's tier is used too. Otherwise the agent would use its default model, which may be
   * the most expensive one.
   */
  private AgentRole withDefaultsFrom(AgentRole defaultRole, boolean hasFastTier) {
    return new AgentRole(
        name,
        hasFastTier || tier != ModelTier.FAST ? tier : defaultRole.tier,
        prompt.isEmpty() ? defaultRole.prompt : prompt,
        agent == null ? defaultRole.agent : agent,
        agent == null && model == null ? defaultRole.model : model);
  }
}
