package dev.tenon.flow;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.github.victools.jsonschema.generator.impl.PropertySortUtils;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.tenon.system.Json;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Generates the JSON Schema of a record, and parses and validates a model's reply against it. */
final class ReplySchema<T> {
  private static final int MOST_PROBLEMS = 20;
  private static final int MOST_CANDIDATES = 200;

  /** The parsed value, or the problems that prevented parsing. */
  record ParseResult<T>(@Nullable T value, List<String> problems) {}

  private final Class<T> type;
  private final JsonNode schema;

  ReplySchema(Class<T> type) {
    this.type = type;
    var builder =
        new SchemaGeneratorConfigBuilder(SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
            .with(Option.FORBIDDEN_ADDITIONAL_PROPERTIES_BY_DEFAULT)
            .without(Option.SCHEMA_VERSION_INDICATOR);
    builder
        .forTypesInGeneral()
        .withDefinitionNamingStrategy(
            (key, context) -> StoredNames.of(key.getType().getErasedType()))
        .withPropertySorter(PropertySortUtils.SORT_PROPERTIES_FIELDS_BEFORE_METHODS);
    builder
        .forFields()
        .withPropertyNameOverrideResolver(field -> StoredNames.of(field.getRawMember()))
        .withRequiredCheck(
            field -> !field.getRawMember().getAnnotatedType().isAnnotationPresent(Nullable.class))
        .withDescriptionResolver(
            field ->
                field.isFakeContainerItemScope()
                    ? null
                    : Optional.ofNullable(field.getAnnotation(JsonPropertyDescription.class))
                        .map(JsonPropertyDescription::value)
                        .orElse(null));
    this.schema = new SchemaGenerator(builder.build()).generateSchema(type);
  }

  Json schema() {
    return Json.parse(schema.toString()).orElseThrow();
  }

  /** Parses a reply, and applies {@code clean} to each string in it. */
  ParseResult<T> read(String reply, UnaryOperator<String> clean) {
    JsonNode found = null;
    String fault =
        "the reply contains no JSON object; it was \""
            + Strings.head(Strings.oneLine(reply), 200)
            + "\"";
    long longest = 0;
    // Models wrap JSON in prose and code fences, so the longest text that
    // parses as an object is used.
    int at = reply.indexOf('{');
    for (int tries = 0; at >= 0 && tries < MOST_CANDIDATES; tries++) {
      long length;
      try (JsonParser parser = JsonBinding.MAPPER.createParser(reply.substring(at).toCharArray())) {
        JsonNode node =
            JsonBinding.MAPPER
                .reader()
                .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(parser);
        length = parser.currentLocation().getCharOffset();
        found = length >= longest ? node : found;
      } catch (JacksonException e) {
        length = e.getLocation() == null ? 1 : e.getLocation().getCharOffset();
        if (length > longest) {
          found = null;
          fault = "the JSON is broken or cut off: " + e.getOriginalMessage();
        }
      }
      longest = Math.max(longest, length);
      at = reply.indexOf('{', at + (int) Math.max(1, length));
    }
    return found == null ? new ParseResult<>(null, List.of(fault)) : bind(cleaned(found, clean));
  }

  private static JsonNode cleaned(JsonNode node, UnaryOperator<String> clean) {
    if (node instanceof ObjectNode object) {
      object.properties().forEach(member -> member.setValue(cleaned(member.getValue(), clean)));
    } else if (node instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, cleaned(array.get(i), clean));
      }
    }
    return node.isString() ? StringNode.valueOf(clean.apply(node.stringValue())) : node;
  }

  private ParseResult<T> bind(JsonNode node) {
    dropNulls(node);
    if (node instanceof ObjectNode object) {
      object.remove(FreshSubagentRequirement.FIELD);
    }
    var english = SchemaRegistryConfig.builder().locale(Locale.ENGLISH).build();
    List<String> problems =
        SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                registry -> registry.schemaRegistryConfig(english))
            .getSchema(schema)
            .validate(node)
            .stream()
            .limit(MOST_PROBLEMS)
            .map(
                error ->
                    (error.getInstanceLocation().getNameCount() == 0
                            ? ""
                            : error.getInstanceLocation() + ": ")
                        + error.getMessage())
            .toList();
    return new ParseResult<>(
        problems.isEmpty() ? JsonBinding.MAPPER.treeToValue(node, type) : null, problems);
  }

  // Models often write null for a field that they mean to leave out.
  private static void dropNulls(JsonNode node) {
    if (node.isObject()) {
      node.properties().removeIf(member -> member.getValue().isNull());
    }
    node.forEach(ReplySchema::dropNulls);
  }
}
