package dev.tenon.workflow.config;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The manual's page of all settings. */
public final class SettingsPage {
  private SettingsPage() {}

  public static String text() {
    return """
    # Settings

    This page is [generated](../CONTRIBUTING.md#generated-files) from the config's schema. [Configuration](config.md)
    tells where settings go and how to change them. `NAME` is a name that you choose.

    | Key | Value | Default | Meaning |
    |---|---|---|---|
    """
        + Setting.root()
            .leaves(section -> List.of(Setting.ANY))
            .map(SettingsPage::row)
            .collect(joining());
  }

  private static String row(Setting setting) {
    Object byDefault = setting.schema().raw("default");
    return "| `%s` | %s | %s | %s |\n"
        .formatted(
            setting.key(),
            value(setting),
            byDefault == null || byDefault instanceof List ? "" : "`" + byDefault + "`",
            setting.schema().string("description"));
  }

  private static String value(Setting setting) {
    List<String> choices = setting.is("string") ? setting.schema().strings("enum") : List.of();
    if (!choices.isEmpty()) {
      return choices.stream().collect(joining("`, `", "`", "`"));
    }
    if (setting.is("array")) {
      return "list";
    }
    return setting.is("string") ? "text" : setting.is("boolean") ? "`true`, `false`" : "number";
  }
}
