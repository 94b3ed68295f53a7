package dev.tenon.setup.config;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The effective value of one key in a project, and where it comes from.
 *
 * @param value null if the key is not set and has no default
 * @param file the file that sets the key, or "" for a default
 */
public record EffectiveSetting(
    ConfigKey configKey, @Nullable Object value, String source, String file, int line) {
  static EffectiveSetting of(ConfigKey configKey, Yaml settings, Config config) {
    Yaml holder = configKey.parentMapping(settings);
    String name = configKey.name();
    if (!holder.has(name)) {
      return new EffectiveSetting(configKey, defaultValue(configKey, config), "default", "", 0);
    }
    return new EffectiveSetting(
        configKey,
        configKey.hasType("array") ? holder.data(name) : configKey.parseValue(holder.strings(name)),
        holder.inherits(name) ? "user" : "project",
        holder.file(name),
        holder.line(name));
  }

  // Each built-in role has defaults of its own.
  private static @Nullable Object defaultValue(ConfigKey configKey, Config config) {
    if (!configKey.path().get(0).equals("roles")) {
      return configKey.schema().raw("default");
    }
    AgentRole role = config.agentSettings().role(configKey.path().get(1));
    return switch (configKey.name()) {
      case "tier" -> role.tier().toString();
      case "prompt" -> role.prompt();
      case "agent" -> role.agent();
      default -> role.model();
    };
  }

  public boolean isSet() {
    return !file.isEmpty();
  }

  public String origin() {
    return isSet() ? source + ", " + file + ":" + line : source;
  }

  public static String formatValue(Object value) {
    return value instanceof List<?> ? inline(value) : Strings.oneLine(value.toString());
  }

  private static String inline(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + inline(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return value instanceof List<?> items
        ? items.stream().map(EffectiveSetting::inline).collect(joining(", ", "[", "]"))
        : Yaml.scalar(value.toString());
  }

  Json json() {
    return new Json()
        .put("key", configKey.key())
        .put("value", value == null ? Json.NULL : value)
        .put("source", source)
        .put("file", isSet() ? file : null)
        .put("line", isSet() ? line : null)
        .put("description", configKey.schema().string("description"));
  }
}
