package dev.tenon.setup.config;

import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code config set}. A null {@code value} means that the key was unset. */
public record ConfigChangeReport(
    String key, @Nullable Object value, String file, boolean changed, List<String> notes)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put("key", key)
        .put("value", value == null ? Json.NULL : value)
        .put("file", file)
        .put("changed", changed)
        .put("notes", notes);
  }
}
