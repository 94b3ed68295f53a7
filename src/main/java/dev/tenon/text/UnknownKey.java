package dev.tenon.text;

import org.jspecify.annotations.Nullable;

/** A YAML key that no getter has asked for, and the known one that it comes close to. */
public record UnknownKey(String file, int line, String key, @Nullable String meant) {
  public String message() {
    return "Tenon does not know the key `" + key + "`";
  }

  public String remedy() {
    return meant == null ? "take it out, or see docs/config.md" : "did you mean `" + meant + "`?";
  }

  @Override
  public String toString() {
    return file + ":" + line + ": " + message();
  }
}
