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
        .says("has met a limit: Not now", "Turning to spare");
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

  private static String error(String type, String message) {
    return new Json()
        .put("error", new Json().put("type", type).put("code", type).put("message", message))
        .toString();
  }
}
