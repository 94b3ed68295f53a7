package dev.tenon.setup.config;

import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.Json;
import dev.tenon.text.Yaml;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code config get}: the effective settings, and where each one comes from. */
public final class ConfigReport implements Report {

  private final ConfigKey requestedKey;
  private final List<EffectiveSetting> settings;
  private final List<String> warnings;

  /** Reports one key or section, or all settings if {@code key} is null. */
  public ConfigReport(Project project, @Nullable String key) {
    this.requestedKey = key == null ? ConfigKey.root() : ConfigKey.require(key);
    Yaml written = project.settings();
    Config config = Config.read(written);
    this.settings =
        requestedKey
            .leafKeys(section -> section.parentMapping(written).section(section.name()).keys())
            .map(configKey -> EffectiveSetting.of(configKey, written, config))
            // An agent or role has many keys and few of them apply, so the full
            // list omits unset ones.
            .filter(
                one ->
                    one.isSet()
                        || key != null
                        || !one.configKey().path().get(0).matches("agents|roles"))
            .toList();
    this.warnings =
        config.unknownKeys().stream().map(unknown -> unknown + "; " + unknown.remedy()).toList();
  }

  public ConfigKey requestedKey() {
    return requestedKey;
  }

  public List<EffectiveSetting> settings() {
    return settings;
  }

  @Override
  public Json json() {
    return (requestedKey.isSection()
            ? new Json().put("settings", Json.lazyList(settings, EffectiveSetting::json))
            : settings.get(0).json())
        .put("warnings", warnings);
  }

  /**
   * Returns the warnings, and a single value's origin. They are kept off standard output, so that a
   * script gets only the value.
   */
  @Override
  public List<String> asides() {
    return Stream.concat(
            settings.stream()
                .filter(one -> !requestedKey.isSection())
                .map(one -> one.value() == null ? "(not set)" : "(" + one.origin() + ")"),
            warnings.stream())
        .toList();
  }
}
