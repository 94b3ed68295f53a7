package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn.Turn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The native structured output of model APIs. */
class ModelApiSchemaTest extends ModelApiFixture {
  private static final String PLAN =
      "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"A\", \"needs\": null, \"checks\": [\"test -f T1.txt\"]}]}";

  private CommandOutcome plan(String api, String request) {
    return repo.config(
            "thinker: brain\nagents: { brain: { api: %s, url: '%s/v1', model: m, key: MY_KEY } }\n"
                .formatted(api, model.url()))
        .tenon("plan", "--fast", request, "--yes", "--json", "--wait", "0");
  }

  private static boolean hasSchema(String body) {
    return body.matches("(?s).*\"(output_config|responseJsonSchema|response_format)\".*");
  }

  private Json firstRequest() {
    return Json.parse(model.requests().get(0).split("\n", 2)[1]).orElseThrow();
  }

  private static void assertStrict(Json schema) {
    assertThat(schema.strings("required"))
        .contains("tasks")
        .containsExactlyInAnyOrderElementsOf(schema.object("properties").names());
  }

  @Test
  void openAiGetsAStrictSchema() {
    model.follow(body -> Turn.say(PLAN));
    plan("openai", "greet").exits(0);
    Json format = firstRequest().object("response_format");
    assertThat(format.string("type")).isEqualTo("json_schema");
    assertThat(format.object("json_schema").flag("strict")).isTrue();
    assertStrict(format.object("json_schema").object("schema"));
  }

  @Test
  void geminiGetsAJsonSchema() {
    model.follow(body -> Turn.say(PLAN));
    plan("gemini", "greet").exits(0);
    Json config = firstRequest().object("generationConfig");
    assertThat(config.string("responseMimeType")).isEqualTo("application/json");
    assertThat(config.has("responseSchema")).isFalse();
    assertStrict(config.object("responseJsonSchema"));
  }

  @Test
  void anthropicGetsTheSchemaWithItsOptionalProperties() {
    model.follow(body -> Turn.say(PLAN));
    plan("anthropic", "greet").exits(0);
    Json format = firstRequest().object("output_config").object("format");

    assertThat(format.string("type")).isEqualTo("json_schema");
    assertThat(format.object("schema").strings("required")).contains("tasks");
    assertThat(format.toString())
        .contains("\"additionalProperties\":false")
        .doesNotContain("anyOf");
  }

  @ParameterizedTest
  @CsvSource({
    "openai, 400",
    "openai, 404",
    "openai, 422",
    "openai, 500",
    "openai, 200",
    "anthropic, 400",
    "gemini, 400"
  })
  void aServerThatRefusesTheSchemaOrReturnsNoTextIsAskedWithoutIt(String api, int status) {
    model.follow(
        body ->
            !hasSchema(body)
                ? Turn.say(PLAN)
                : status == 200 ? Turn.say("") : Turn.fail(status, "no"));
    plan(api, "greet").exits(0);
    assertThat(model.requests()).hasSize(2);
    assertThat(model.requests().get(1)).contains("fits this schema");
  }

  @ParameterizedTest
  @CsvSource({
    "400, agent-failed, 2",
    "401, login, 1",
    "429, usage-limit, 1",
    "503, service-down, 1"
  })
  void otherFailuresAreStillReported(int status, String reason, int requests) {
    model.follow(body -> Turn.fail(status, "its own words"));
    plan("openai", "greet").stops(reason).says("its own words");
    assertThat(model.requests()).hasSize(requests);
  }
}
