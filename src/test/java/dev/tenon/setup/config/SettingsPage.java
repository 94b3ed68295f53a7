package dev.tenon.setup.config;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The manual's page of all settings. */
public final class SettingsPage {
  private SettingsPage() {}

  public static String text() {
    return """
    # Settings

    This page is [generated](../../CONTRIBUTING.md#generated-files) from the config's schema. [Configuration](../guides/config.md)
    tells where settings go and how to change them. `NAME` is a name that you choose.

    | Key | Value | Default | Meaning |
    |---|---|---|---|
    """
        + ConfigKey.root()
            .leafKeys(section -> List.of(ConfigKey.ANY))
            .map(SettingsPage::row)
            .collect(joining());
  }

  private static String row(ConfigKey configKey) {
    Object byDefault = configKey.schema().raw("default");
    return "| `%s` | %s | %s | %s |\n"
        .formatted(
            configKey.key(),
            value(configKey),
            byDefault == null || byDefault instanceof List ? "" : "`" + byDefault + "`",
            configKey.schema().string("description"));
  }

  private static String value(ConfigKey configKey) {
    List<String> choices =
        configKey.hasType("string") ? configKey.schema().strings("enum") : List.of();
    if (!choices.isEmpty()) {
      return choices.stream().collect(joining("`, `", "`", "`"));
    }
    if (configKey.hasType("array")) {
      return "list";
    }
    return configKey.hasType("string")
        ? "text"
        : configKey.hasType("boolean") ? "`true`, `false`" : "number";
  }
}
