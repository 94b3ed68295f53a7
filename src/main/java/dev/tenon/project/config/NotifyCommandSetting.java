package dev.tenon.project.config;

import dev.tenon.text.Yaml;

/**
 * The {@code notify} setting: a command that runs when a run ends or needs a person.
 *
 * @param fromUserConfig whether the command is from the user's own config, and so needs no approval
 */
public record NotifyCommandSetting(String command, boolean fromUserConfig) {
  static NotifyCommandSetting read(Yaml yaml) {
    return new NotifyCommandSetting(
        yaml.string("notify").orElse("").strip(), yaml.inherits("notify"));
  }

  public boolean isSet() {
    return !command.isEmpty();
  }
}
