package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code vault} section.
 *
 * @param path the path of an Obsidian vault as the config gives it, or null if there is none
 * @param fromUserConfig whether the path comes from the user's own config, and so needs no approval
 */
public record ObsidianVaultPathSetting(@Nullable String path, boolean fromUserConfig) {
  static ObsidianVaultPathSetting read(Yaml yaml) {
    return new ObsidianVaultPathSetting(
        yaml.string("path").filter(path -> !path.isBlank()).orElse(null), yaml.inherits("path"));
  }
}
