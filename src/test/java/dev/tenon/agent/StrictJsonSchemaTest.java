package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StrictJsonSchemaTest {
  private static Json json(String text) {
    return Json.parse(text.replace('\'', '"')).orElseThrow();
  }

  @Test
  void anOptionalPropertyBecomesRequiredAndNullableAtAnyDepth() {
    Json schema =
        json(
            """
        {'$defs': {'Part': {'type': 'object', 'properties': {'note': {'type': 'string'}}, 'additionalProperties': false}},
         'type': 'object', 'properties': {'parts': {'type': 'array', 'items': {'$ref': '#/$defs/Part', 'description': 'A part'}}},
         'required': ['parts'], 'additionalProperties': false}""");
    Json strict =
        json(
            """
        {'$defs': {'Part': {'type': 'object', 'properties': {'note': {'anyOf': [{'type': 'string'}, {'type': 'null'}]}},
                            'required': ['note'], 'additionalProperties': false}},
         'type': 'object', 'properties': {'parts': {'type': 'array', 'items': {'$ref': '#/$defs/Part'}}},
         'required': ['parts'], 'additionalProperties': false}""");
    assertThat(StrictJsonSchema.from(schema).orElseThrow()).hasToString(strict.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type': 'object'}",
        "{'type': 'object', 'additionalProperties': {'type': 'string'}}",
        "{'allOf': []}",
        "{}"
      })
  void whatStrictModeCannotExpressIsNotSent(String property) {
    assertThat(
            StrictJsonSchema.from(
                json(
                    "{'type': 'object', 'properties': {'a': "
                        + property
                        + "}, 'additionalProperties': false}")))
        .isEmpty();
  }
}
