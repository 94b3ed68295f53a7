package dev.tenon.agent;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thinking steps that go straight to a model API. */
class ModelApiTest extends ModelApiFixture {
  private static final String PLAN =
      "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"A\", \"checks\": [\"test -f T1.txt\"]}]}";

  private static int promptSize(String body) {
    return Json.parse(body).orElseThrow().objects("messages").toString().length();
  }

  private Sandbox using(String api, String more) {
    return repo.config(
        "thinker: brain\nagents: { brain: { api: "
            + api
            + ", url: '"
            + model.url()
            + "/v1', model: m"
            + more
            + " } }\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"anthropic", "gemini", "openai"})
  void itPlansOnceItsAddressIsApprovedThoughTheReplyIsCutOffOrInProse(String api) {
    model.follow(
        body ->
            model.requests().size() == 1
                ? Turn.cutOff(PLAN.substring(0, 50))
                : Turn.say("Gladly {sic}:\n```json\n" + PLAN + "\n```\nMore?"));
    using(api, ", key: MY_KEY")
        .tenon("plan", "--fast", "greet people")
        .exits(3)
        .says(model.url(), "MY_KEY");
    assertThat(model.requests()).isEmpty();
    repo.tenon("plan", "--fast", "greet people", "--yes").exits(0).says("reply was truncated");
    assertThat(model.requests())
        .hasSize(2)
        .allMatch(
            request ->
                request.contains("dummy-key-0000")
                    && request.contains("greet people")
                    && request.contains("README"));
    assertThat(model.requests().get(1)).contains("16384");
    repo.tenon("status").says("240 tokens, cost unknown");
  }

  @ParameterizedTest
  @ValueSource(strings = {"anthropic", "gemini", "openai"})
  void aLimitIsWaitedOutAndABadKeyStops(String api) {
    model.follow(
        body ->
            model.requests().size() == 1
                ? Turn.fail(429, "slow down")
                : Turn.fail(401, "bad key dummy-key-0000"));
    CommandOutcome plan =
        using(api, ", key: MY_KEY")
            .tenon("plan", "--fast", "greet", "--yes", "--json")
            .stops("login")
            .says("that resets at", "export a valid key as MY_KEY");
    assertThat(plan.out() + plan.err()).doesNotContain("dummy-key");
  }

  @Test
  void keysComeFromTheEnvironmentOnlyAndALocalServerNeedsNone() {
    model.follow(body -> Turn.say(PLAN));
    using("anthropic", "")
        .tenon("plan", "--fast", "greet", "--yes", "--json")
        .stops("login")
        .says("ANTHROPIC_API_KEY is not set");
    assertThat(
            using("openai", ", key: sk-written-here")
                .tenon("plan", "--fast", "greet", "--yes", "--json")
                .refuses("bad-value")
                .out())
        .doesNotContain("sk-written-here");
    using("openai", "")
        .env("OPENAI_API_KEY", "vendors-key-0000")
        .tenon("plan", "--fast", "greet", "--yes")
        .exits(0);
    assertThat(model.requests()).singleElement().asString().doesNotContain("vendors-key");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", context: 6000"})
  void inputThatIsTooLargeIsCondensedAndNoneOfItGoesUnread(String context) {
    var read = new StringBuilder();
    model.follow(
        body -> {
          if (promptSize(body) > 14_000) {
            return Turn.fail(400, "This model's maximum context length is 6000 tokens");
          }
          read.append(body);
          return Turn.say(body.contains("Write the plan") ? PLAN : "In short.");
        });
    repo.write(
        "prd.md",
        IntStream.range(0, 400)
            .mapToObj(n -> "Requirement R" + n + " says that it should all work rather well.\n")
            .collect(joining()));
    using("openai", context)
        .tenon("plan", "--fast", "--from", "prd.md", "--yes")
        .exits(0)
        .says("too large for the model");
    assertThat(model.requests())
        .as("condensed text is not JSON")
        .allMatch(
            request -> request.contains("response_format") == request.contains("Write the plan"));
    assertThat(IntStream.range(0, 400)).allMatch(n -> read.indexOf("R" + n + " says") >= 0);
    assertThat(
            model.requests().stream()
                .anyMatch(request -> promptSize(request.split("\n", 2)[1]) > 14_000))
        .isEqualTo(context.isEmpty());
  }

  @Test
  void inputThatCannotBeMadeToFitIsAClearError() {
    model.follow(body -> Turn.fail(400, "prompt is too long"));
    using("anthropic", ", key: MY_KEY")
        .tenon("plan", "--fast", "greet", "--yes", "--json")
        .refuses("too-large")
        .says("larger context");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      anthropic ; refusal ; {"content": [], "stop_reason": "refusal", "usage": {"input_tokens": 9, "output_tokens": 0}}
      openai ; content_filter ; {"choices": [{"message": {"content": null}, "finish_reason": "content_filter"}]}
      openai ; I cannot ; {"choices": [{"message": {"refusal": "I cannot"}, "finish_reason": "stop"}]}
      gemini ; SAFETY ; {"candidates": [{"finishReason": "SAFETY"}]}
      gemini ; BLOCKLIST ; {"promptFeedback": {"blockReason": "BLOCKLIST"}}
      """)
  void aRefusalIsNamedAndNotAskedAgain(String api, String reason, String response) {
    model.follow(body -> Turn.exactly(200, response));
    using(api, ", key: MY_KEY")
        .tenon("plan", "--fast", "greet", "--yes", "--json")
        .stops("agent-failed")
        .says("declined the request", reason);
    assertThat(model.requests()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      anthropic ; 200 ; {"content": [{"type": "text", "text": "{"}], "stop_reason": "model_context_window_exceeded"}
      openai ; 429 ; {"error": {"message": "Request too large for m on tokens per min (TPM)", "code": "rate_limit_exceeded"}}
      """)
  void aFullContextOrARequestOverTheAllowanceIsCondensed(String api, int status, String response) {
    model.follow(
        body ->
            promptSize(body) > 14_000
                ? Turn.exactly(status, response)
                : Turn.say(body.contains("Write the plan") ? PLAN : "In short."));
    repo.write(
        "prd.md", "This requirement says that it should all work rather well.\n".repeat(400));
    using(api, ", key: MY_KEY")
        .tenon("plan", "--fast", "--from", "prd.md", "--yes", "--wait", "0")
        .exits(0)
        .says("too large for the model");
  }

  @Test
  void aModelApiDoesNoWork() {
    using("openai", "")
        .plan(Sandbox.task("T1"))
        .tenon("run", "--agent", "brain", "--yes", "--json")
        .refuses("no-agent")
        .says("cannot edit files");
  }

  @Test
  void aReplyThatIsAlwaysCutOffOrNeverComesEndsWithItsCause() {
    model.follow(body -> Turn.cutOff("{"));
    using("openai", "").tenon("plan", "--fast", "greet", "--yes").exits(4).says("`maxTokens`");
    assertThat(model.requests()).hasSize(3);
    model.follow(
        body -> {
          repo.waitForSign("ended");
          return Turn.say("Late.");
        });
    repo.write(".tenon/config.yaml", repo.read(".tenon/config.yaml") + "idle: 1s\n")
        .tenon("plan", "--fast", "greet", "--json", "--wait", "0")
        .stops("service-down")
        .says("did not answer in time");
    repo.sh("touch \"$SIDE/ended\"");
  }

  @Test
  void cachedAndThinkingTokensCount() {
    model.follow(body -> Turn.say(PLAN));
    model.alsoBill(1000);
    for (String api : List.of("anthropic", "gemini")) {
      String plan =
          using(api, ", key: MY_KEY")
              .tenon("plan", "--fast", api, "--yes", "--json")
              .exits(0)
              .json()
              .string("plan");
      repo.tenon("status", plan).says("1,120 tokens");
    }
  }

  @Test
  void anAnswerThatStallsAfterItsHeadersIsGivenUp() throws IOException {
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          call.sendResponseHeaders(200, 100);
          call.getResponseBody().write('{');
          call.getResponseBody().flush();
        });
    server.start();
    try {
      repo.config(
              "timeout: 1s\nthinker: brain\nagents: { brain: { api: openai, model: m, url: 'http://127.0.0.1:"
                  + server.getAddress().getPort()
                  + "/v1' } }\n")
          .tenon("plan", "--fast", "greet", "--yes", "--wait", "0")
          .exits(4)
          .says("did not answer in time");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void theProxyIsUsed() {
    model.follow(body -> Turn.say(PLAN));
    repo.config(
            "thinker: brain\nagents: { brain: { api: openai, model: m, url: 'http://model.invalid/v1' } }\n")
        .env("http_proxy", model.url())
        .tenon("plan", "--fast", "greet", "--yes", "--wait", "0")
        .exits(0);
    assertThat(model.requests()).singleElement().asString().contains("model.invalid");
  }
}
