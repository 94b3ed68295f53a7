package dev.tenon.text;

import org.jspecify.annotations.Nullable;

/**
 * A key in a YAML file that no getter has asked for, which means that Tenon does not know it.
 *
 * @param suggestion a known key with a similar spelling, or null if there is none
 */
public record UnknownYamlKey(String file, int line, String key, @Nullable String suggestion) {
  public String message() {
    return "Tenon does not know the key `" + key + "`";
  }

  public String remedy() {
    return suggestion == null
        ? "remove it, or see docs/reference/settings.md"
        : "did you mean `" + suggestion + "`?";
  }

  @Override
  public String toString() {
    return file + ":" + line + ": " + message();
  }
}
