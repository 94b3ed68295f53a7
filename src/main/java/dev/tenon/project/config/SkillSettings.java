package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The config's {@code skills} section.
 *
 * @param registries the base address, or {@link #OFF}, of each registry that the config names
 * @param offer whether {@code init} and {@code plan} look for skills; null if the user has not said
 */
public record SkillSettings(Map<String, String> registries, @Nullable Boolean offer) {
  public static final String OFF = "off";
  public static final List<String> REGISTRIES =
      List.of("anthropic", "claude-plugins", "pluginhub", "skills-sh");

  static SkillSettings read(Yaml yaml) {
    Yaml section = yaml.section("registries");
    var registries = new LinkedHashMap<String, String>();
    for (String name : REGISTRIES) {
      section
          .value(
              name,
              "off, or a plain https address; http is allowed only for this machine",
              SkillSettings::address)
          .ifPresent(address -> registries.put(name, address));
    }
    return new SkillSettings(
        registries, yaml.string("offer").isPresent() ? yaml.flag("offer", false) : null);
  }

  private static Optional<String> address(String text) {
    if (text.matches("(?i)off|false")) {
      return Optional.of(OFF);
    }
    return Optional.of(text.replaceFirst("/+$", ""))
        .filter(
            address ->
                address.matches(
                    "(?:https://[\\w.-]+|https?://(?:localhost|127(?:\\.\\d+){3}|\\[::1]))(?::\\d+)?(?:/[\\w.~%/-]*)?"));
  }
}
