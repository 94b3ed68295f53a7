package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code vault} section.
 *
 * @param path an Obsidian vault, as written; null if there is none
 * @param own whether the user's own file names it, so that it needs no approval
 */
public record VaultSettings(@Nullable String path, boolean own) {
  static VaultSettings read(Yaml yaml) {
    return new VaultSettings(
        yaml.string("path").filter(path -> !path.isBlank()).orElse(null), yaml.inherits("path"));
  }
}
