package dev.tenon.workflow.config;

import static java.util.stream.Collectors.joining;

import dev.tenon.os.Json;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Role;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The value that a key has in a project.
 *
 * @param value null if nothing gives it one
 * @param file "" for a default
 */
record Effective(Setting setting, @Nullable Object value, String source, String file, int line) {
  static Effective of(Setting setting, Yaml settings, Config config) {
    Yaml holder = setting.holder(settings);
    String name = setting.name();
    if (!holder.has(name)) {
      return new Effective(setting, byDefault(setting, config), "default", "", 0);
    }
    return new Effective(
        setting,
        setting.is("array") ? holder.data(name) : setting.typed(holder.strings(name)),
        holder.inherits(name) ? "user" : "project",
        holder.file(name),
        holder.line(name));
  }

  // Each built-in role has defaults of its own.
  private static @Nullable Object byDefault(Setting setting, Config config) {
    if (!setting.path().get(0).equals("roles")) {
      return setting.schema().raw("default");
    }
    Role role = config.staffing().role(setting.path().get(1));
    return switch (setting.name()) {
      case "tier" -> role.tier().toString();
      case "prompt" -> role.prompt();
      case "agent" -> role.agent();
      default -> role.model();
    };
  }

  boolean isSet() {
    return !file.isEmpty();
  }

  String origin() {
    return isSet() ? source + ", " + file + ":" + line : source;
  }

  static String shown(Object value) {
    return value instanceof List<?> ? inline(value) : Words.oneLine(value.toString());
  }

  private static String inline(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + inline(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return value instanceof List<?> items
        ? items.stream().map(Effective::inline).collect(joining(", ", "[", "]"))
        : Yaml.scalar(value.toString());
  }

  Json json() {
    return new Json()
        .put("key", setting.key())
        .put("value", value == null ? Json.NULL : value)
        .put("source", source)
        .put("file", isSet() ? file : null)
        .put("line", isSet() ? line : null)
        .put("description", setting.schema().string("description"));
  }
}
