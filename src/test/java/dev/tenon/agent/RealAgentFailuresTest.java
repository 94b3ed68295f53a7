package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the real programs report limits, empty accounts and spending. */
@NeedsTools
class RealAgentFailuresTest extends RealAgentsFixture {
  private CommandOutcome run(String agent, String... more) {
    return repo.tenon(
        Stream.concat(
                Stream.of("run", "--agent", agent, "--yes", "--json", "--attempts", "1"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void claudeCodeGetsPastASingle401() {
    model.follow(
        body ->
            model.requests().size() == 1
                ? Turn.fail(401, "expired")
                : ModelStandIn.hasToolResult(body)
                    ? Turn.say("Done.")
                    : shellCall("claude", "touch T1.txt"));
    repo.plan(task("T1"));
    run("claude", "--wait", "0").exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }

  @Test
  void aReplyThatClaudeCodeCannotReadUsesNoAttempt() {
    model.follow(body -> Turn.exactly(200, "{\"garbled\": true}"));
    repo.plan(task("T1"));
    run("claude", "--wait", "0").stops("service-down");
    assertThat(repo.statuses()).containsExactly("todo");
  }

  @ParameterizedTest
  @CsvSource({
    "claude, 400, invalid_request_error, Your credit balance is too low to access the API",
    "codex, 429, insufficient_quota, no",
    "codex, 429, usage_not_included, no",
    "opencode, 400, insufficient_quota, no"
  })
  void anEmptyAccountIsNotWaitedFor(String agent, int status, String type, String message) {
    model.follow(body -> Turn.exactly(status, error(type, message)));
    repo.plan(task("T1"));
    run(agent, "--wait", "0").stops("agent-failed").says("has no credit left", "add credit");
    assertThat(repo.statuses()).containsExactly("todo");
  }

  @Test
  void aRefusalOfOpenCodesFreeModelsIsNoMissingLogin() {
    model.follow(body -> Turn.exactly(403, error("FreeTierError", "Only from within OpenCode")));
    CommandOutcome plan =
        repo.tenon("plan", "--fast", "greet", "--agent", "opencode", "--yes", "--json")
            .stops("agent-failed")
            .says("free models refuse", "choose another model");
    assertThat(plan.out()).doesNotContain("logged in");
  }

  @Test
  void theFallbackTakesOverWhileOpenCodeSleepsThroughALimit() {
    model.follow(body -> Turn.limitFor(3600));
    repo.plan(task("T1"))
        .config(
            "fallback: spare\nagents: { spare: "
                + new Json().put("command", Sandbox.TOUCH)
                + " }\n");
    run("opencode", "--timeout", "5m")
        .exits(0)
        .says("has reached a limit: Not now", "Switching to spare");
    assertThat(repo.tenon("log", "T1").out()).doesNotContain("timed out");
  }

  @Test
  void theTokensOfClaudeCodesSubagentsCount() {
    Json delegation =
        new Json()
            .put("description", "Look")
            .put("prompt", "Look around")
            .put("subagent_type", "general-purpose")
            .put("run_in_background", false);
    model.follow(
        body -> model.requests().size() == 1 ? Turn.call("Agent", delegation) : Turn.say("Done."));
    repo.plan(task("T1"));
    Json usage = run("claude", "--wait", "0").exits(1).json().object("usage");
    assertThat(model.requests())
        .anyMatch(request -> request.contains("Look around") && !request.contains("Task T1"));
    assertThat(usage.number("tokens")).isEqualTo(120L * model.requests().size());
  }

  @Test
  void claudeCodeStopsAtTheBudgetAndTheSameCommandContinuesItsWork() {
    model.follow(body -> shellCall("claude", "touch T1.txt"));
    repo.plan(task("T1"));
    run("claude", "--model", "sonnet", "--budget", "0.001usd")
        .stops("budget")
        .says("The budget of");
    assertThat(model.requests()).hasSizeBetween(2, 4);
    assertThat(repo.statuses()).containsExactly("todo");

    // Its last message passes the budget again, but a finished turn is not thrown away.
    model.follow(body -> Turn.say("Done."));
    run("claude", "--model", "sonnet", "--budget", "0.0001usd").exits(0);
    assertThat(repo.landed()).containsExactly("T1");
  }

  // Each message is "no" unless the agent passes nothing else on that tells the cause.
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      codex    ; 401 ; invalid_api_key         ; no ; login        ; codex login
      codex    ; 429 ; usage_limit_reached     ; no ; usage-limit  ; has reached a limit
      codex    ; 503 ; server_is_overloaded    ; no ; service-down ; at capacity
      codex    ; 400 ; context_length_exceeded ; no ; agent-failed ; a larger context
      codex    ; 400 ; model_not_found         ; no ; agent-failed ; refused by its service
      gemini   ; 401 ; UNAUTHENTICATED         ; no ; login        ; GEMINI_API_KEY
      gemini   ; 429 ; RESOURCE_EXHAUSTED      ; no ; usage-limit  ; has reached a limit
      gemini   ; 503 ; UNAVAILABLE             ; no ; service-down ; cannot reach
      gemini   ; 404 ; NOT_FOUND               ; no ; agent-failed ; refused by its service
      gemini   ; 400 ; INVALID_ARGUMENT        ; API key expired. ; login ; GEMINI_API_KEY
      gemini   ; 400 ; INVALID_ARGUMENT        ; The input token count exceeds the maximum number of tokens allowed. ; agent-failed ; a larger context
      gemini   ; 429 ; RESOURCE_EXHAUSTED      ; Your project has exceeded its monthly spending cap. ; agent-failed ; no credit left
      claude   ; 400 ; invalid_request_error   ; prompt is too long ; agent-failed ; a larger context
      claude   ; 400 ; invalid_request_error   ; no ; agent-failed ; refused by its service
      opencode ; 400 ; context_length_exceeded ; no ; agent-failed ; a larger context
      opencode ; 400 ; invalid_request_error   ; no ; agent-failed ; refused by its service
      """)
  void aFailedFirstRequestStopsTheRunWithItsCause(
      String agent, int status, String type, String message, String reason, String words) {
    Json google =
        new Json()
            .put(
                "error",
                new Json().put("code", status).put("status", type).put("message", message));
    model.follow(
        body ->
            Turn.exactly(
                status, agent.equals("gemini") ? google.toString() : error(type, message)));
    repo.plan(task("T1"));

    run(agent, "--wait", "0").stops(reason).says(words);

    assertThat(repo.statuses()).containsExactly("todo");
  }

  @ParameterizedTest
  @CsvSource({"context_length_exceeded, false", "invalid_image, true"})
  void aRequestThatFailsAfterWorkUsesAnAttemptAndOnlyAFullConversationIsDropped(
      String type, boolean resumed) {
    model.follow(
        body ->
            switch (model.requests().size()) {
              case 1 -> shellCall("codex", "touch half.txt");
              case 2 -> Turn.exactly(400, error(type, "no"));
              case 3 -> shellCall("codex", "mv half.txt T1.txt");
              default -> Turn.say("Done.");
            });

    repo.plan(task("T1"))
        .tenon("run", "--agent", "codex", "--yes", "--wait", "0")
        .exits(0)
        .says("attempt 2");

    assertThat(ModelStandIn.hasToolResult(model.requests().get(2))).isEqualTo(resumed);
  }

  @Test
  void openCodeMayShortenAFullConversationAndGoOn() {
    model.follow(
        body ->
            switch (model.requests().size()) {
              case 1 -> Turn.exactly(400, error("context_length_exceeded", "no"));
              case 3 -> shellCall("opencode", "touch T1.txt");
              default -> Turn.say("Done.");
            });
    repo.plan(task("T1"));

    run("opencode", "--wait", "0").exits(0);
  }

  @Test
  void geminisOwnErrorsFailTheAttemptAndAreNamed() {
    String settings = "../home/.gemini/settings.json";
    repo.write(
            settings,
            repo.read(settings).replaceFirst("\\{", "{\"model\": {\"maxSessionTurns\": 0},"))
        .plan(task("T1"));

    run("gemini", "--wait", "0").exits(1).says("max session turns");
  }

  private static String error(String type, String message) {
    return new Json()
        .put("error", new Json().put("type", type).put("code", type).put("message", message))
        .toString();
  }
}
