package dev.tenon.project.config;

import static java.util.Objects.requireNonNull;

import dev.tenon.os.Disk;
import dev.tenon.os.Yaml;
import dev.tenon.plan.Draft;
import dev.tenon.plan.Field;
import dev.tenon.plan.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A short prompt and a tier. It may insist on an agent or model of its own. */
public record Role(
    String name, Tier tier, String prompt, @Nullable String agent, @Nullable String model) {
  public static final String DEFAULT = "implementer";

  public static String nameFor(Task task) {
    return task.get(Field.ROLE).orElse(DEFAULT);
  }

  /** The built-in roles, with a project's additions and changes. */
  static Map<String, Role> read(Yaml own, boolean hasFastTier) {
    var roles = new LinkedHashMap<String, Role>();
    for (Yaml layer : List.of(Yaml.parse(Disk.resource("roles.yaml"), "roles.yaml", 1), own)) {
      for (String name : layer.keys()) {
        Yaml yaml = layer.section(name);
        Role below = roles.getOrDefault(name, new Role(name, Tier.STANDARD, "", null, null));
        roles.put(
            name,
            new Role(
                name,
                yaml.value("tier", "fast, standard or deep", Tier::named).orElse(below.tier),
                yaml.string("prompt").orElse(below.prompt).strip(),
                yaml.string("agent").orElse(null),
                yaml.string("model").orElse(null)));
      }
    }
    roles.computeIfPresent(
        Draft.EASY_ROLE,
        (name, light) -> light.filledFrom(requireNonNull(roles.get(DEFAULT)), hasFastTier));
    // One line sends all reviewing to another vendor.
    Role lead = requireNonNull(roles.get("reviewer"));
    roles.replaceAll(
        (name, role) ->
            name.startsWith("reviewer-") && role.agent == null && lead.agent != null
                ? new Role(
                    name,
                    role.tier,
                    role.prompt,
                    lead.agent,
                    role.model == null ? lead.model : role.model)
                : role);
    return roles;
  }

  /** With no fast tier the agent would take its default model, which may be the dearest. */
  private Role filledFrom(Role usual, boolean hasFastTier) {
    return new Role(
        name,
        hasFastTier || tier != Tier.FAST ? tier : usual.tier,
        prompt.isEmpty() ? usual.prompt : prompt,
        agent == null ? usual.agent : agent,
        agent == null && model == null ? usual.model : model);
  }
}
