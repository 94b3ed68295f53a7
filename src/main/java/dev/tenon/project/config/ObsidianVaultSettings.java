package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code vault} section.
 *
 * @param path the path of an Obsidian vault as the config gives it, or null if there is none
 * @param fromUserConfig whether the path comes from the user's own config, and so needs no approval
 */
public record ObsidianVaultSettings(@Nullable String path, boolean fromUserConfig) {
  static ObsidianVaultSettings read(Yaml yaml) {
    return new ObsidianVaultSettings(
        yaml.string("path").filter(path -> !path.isBlank()).orElse(null), yaml.inherits("path"));
  }
}
