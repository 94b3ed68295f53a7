package dev.tenon.flow;

import dev.tenon.system.Json;
import java.util.Map;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Records to JSON and back. This loads Jackson's databind, so commands that only read avoid it. */
public final class JsonBinding {
  // Lenient both ways, so that a flow which an earlier version stored still opens.
  static final JsonMapper MAPPER =
      JsonMapper.builder()
          .disable(
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
              DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private JsonBinding() {}

  public static Json store(Object value) {
    return Json.parse(MAPPER.writeValueAsString(Map.of("value", value))).orElseThrow();
  }

  public static <T> T load(Json stored, Class<T> type) {
    return MAPPER.treeToValue(MAPPER.readTree(stored.toString()).get("value"), type);
  }
}
