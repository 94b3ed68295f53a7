package dev.tenon.agent;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Converts a JSON Schema to the subset that OpenAI's strict mode accepts. There every object is
 * closed and every property is required, so an optional property becomes one that may be null.
 */
final class StrictJsonSchema {
  private static final Set<String> PLAIN_KEYWORDS =
      Set.of("type", "description", "enum", "const", "$ref");

  private boolean convertible = true;

  private StrictJsonSchema() {}

  /** Returns nothing if the schema needs more than the subset has, such as a map with free keys. */
  static Optional<Json> from(Json schema) {
    var converter = new StrictJsonSchema();
    Json strict = converter.convert(schema);
    return converter.convertible ? Optional.of(strict) : Optional.empty();
  }

  private Json convert(Json schema) {
    if (schema.has("$ref")) {
      // Strict mode allows nothing beside a reference.
      return new Json().put("$ref", schema.string("$ref"));
    }
    var strict = new Json();
    for (String keyword : schema.names()) {
      switch (keyword) {
        case "items" -> strict.put(keyword, convert(schema.object(keyword)));
        case "$defs" ->
            strict.put(
                keyword, convertMembers(schema.object(keyword), schema.object(keyword).names()));
        case "properties", "required", "additionalProperties" -> {}
        default -> {
          convertible &= PLAIN_KEYWORDS.contains(keyword);
          strict.put(keyword, schema.raw(keyword));
        }
      }
    }
    convertible &= schema.has("type");
    if (schema.string("type").equals("object")) {
      Json properties = schema.object("properties");
      convertible &=
          !properties.names().isEmpty() && Boolean.FALSE.equals(schema.raw("additionalProperties"));
      strict
          .put("properties", convertMembers(properties, Set.copyOf(schema.strings("required"))))
          .put("required", properties.names())
          .put("additionalProperties", false);
    }
    return strict;
  }

  private Json convertMembers(Json members, Set<String> required) {
    var converted = new Json();
    for (String name : members.names()) {
      Json member = convert(members.object(name));
      converted.put(
          name,
          required.contains(name)
              ? member
              : new Json().put("anyOf", List.of(member, new Json().put("type", "null"))));
    }
    return converted;
  }
}
