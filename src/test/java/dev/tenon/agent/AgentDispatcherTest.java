package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.awaitSign;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tenon.project.Project;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import dev.tenon.testing.TestLauncher;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits, fallbacks, budgets and roles, with scripts that stand in for agents. */
@SlowTest
class AgentDispatcherTest {
  private static final String PLAN =
      "echo '{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"A\", \"checks\": [\"test -f T1.txt\"]}]}'";
  private static final String PAID =
      "echo '{\"type\":\"result\",\"is_error\":false,\"result\":\"ok\",\"total_cost_usd\":0.6,\"usage\":{\"input_tokens\":900,\"cache_read_input_tokens\":50,\"output_tokens\":50}}'";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  /** Claude Code's way to report an error, with exit 0. */
  private static String error(String message) {
    return "echo '{\"type\":\"result\",\"subtype\":\"success\",\"is_error\":true,\"result\":\""
        + message
        + "\"}'";
  }

  private static String agent(String name, String command) {
    return "  " + name + ": " + new Json().put("command", command) + "\n";
  }

  /** Puts a script in the place of a built-in agent's program. */
  private void install(String name, String script) {
    repo.script("../bin/" + name, script)
        .env(
            "PATH",
            repo.root().resolveSibling("bin")
                + File.pathSeparator
                + repo.environment().get("PATH").orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo 'Usage limit reached|4102444800' >&2; exit 1",
        "echo '{\"type\":\"result\",\"subtype\":\"success\",\"is_error\":true,\"result\":\"Usage limit reached|4102444800\"}'"
      })
  void aUsageLimitSpendsNoAttemptStartsNothingNewAndShowsTheResetTime(String limited) {
    repo.plan(task("T1"), task("T2"))
        .run("echo x >> \"$SIDE/calls\"; " + limited, "--jobs", "1", "--attempts", "1")
        .stops("usage-limit")
        .says("resets at 2");
    assertThat(repo.sign("calls")).isEqualTo("x");
    repo.run(TOUCH, "--attempts", "1").exits(0);
  }

  @Test
  void aShortLimitIsWaitedOutWithFewerJobs() {
    repo.plan(task("T1"), task("T2"), task("T3"));
    String first =
        "touch \"$SIDE/$TENON_TASK\"; "
            + awaitSign("T1")
            + awaitSign("T2")
            + awaitSign("T3")
            + "until=$(($(date +%s) + 3)); echo $until > \"$SIDE/until-$TENON_TASK\"; echo \"Usage limit reached|$until\"; exit 1";
    String later =
        "test $(date +%s) -ge $(cat \"$SIDE/until-$TENON_TASK\") && mkdir \"$SIDE/alone\" && sleep 0.3 && rmdir \"$SIDE/alone\" && "
            + TOUCH;
    repo.run(
            "if [ -e \"$SIDE/$TENON_TASK\" ]; then " + later + "; else " + first + "; fi",
            "--attempts",
            "1")
        .exits(0)
        .says("Waiting until", "1 job at most", "No attempt is used");
  }

  @Test
  void anErrorThatComesWithExit0IsStillAnError() {
    repo.plan(task("T1"))
        .run(TOUCH + "; " + error("Reached the turn limit"), "--attempts", "1")
        .exits(1)
        .says("Reached the turn limit");
    install("codex", TOUCH + "; echo '{\"type\":\"thread.started\"}'");
    repo.tenon("run", "--agent", "codex", "--attempts", "1")
        .exits(1)
        .says("in the middle of its turn");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void aFallbackTakesOver() {
    repo.plan(task("T1"), task("T2", "needs: T1"))
        .config(
            "agent: first\nfallback: second\nattempts: 1\nagents:\n"
                + agent("first", "echo x >> \"$SIDE/first\"; " + error("Not logged in"))
                + agent("second", TOUCH));
    repo.tenon("run").exits(3).says("agent second:");
    repo.tenon("run", "--yes").exits(0).says("first is not logged in", "Switching to second");
    assertThat(repo.sign("first")).isEqualTo("x");
  }

  @Test
  void anAgentThatIsNotInstalledSaysHowToInstallIt() {
    repo.plan(task("T1"))
        .tenon("run", "--agent", "claude", "--yes", "--json")
        .stops("agent-failed")
        .says("npm install -g @anthropic-ai/claude-code");
  }

  @Test
  void aSilentAgentIsEndedAndOneThatTalksIsNot() {
    repo.plan(task("T1"), task("T2")).config("idle: 3s\nattempts: 1\n");
    CommandOutcome run =
        repo.run(
                "[ $TENON_TASK = T2 ] || sleep 600; for n in $(seq 20); do echo .; sleep 0.2; done; "
                    + TOUCH)
            .exits(1)
            .says("ended after 3s of silence");
    assertThat(run.ids("done")).containsExactly("T2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1usd", "1500"})
  void aBudgetStopsNewWorkAndTheSameCommandCarriesOn(String budget) {
    repo.plan(task("T1"), task("T2"), task("T3"))
        .run(TOUCH + "; " + PAID, "--jobs", "1", "--budget", budget)
        .stops("budget")
        .says("2,000 tokens, $1.20");
    assertThat(repo.landed()).hasSize(2);
    Json run = repo.run(TOUCH + "; " + PAID, "--jobs", "1", "--budget", budget).exits(0).json();
    assertThat(run.object("usage").toString())
        .contains("\"tokens\":3000", "\"cachedTokens\":150", "\"cost\":1.8");
    assertThat(run.object("taskUsage").object("T1").decimal("cost")).isEqualTo(0.6);
    assertThat(repo.tenon("status").out())
        .containsPattern("T1 Make T1  \\[\\S+, 1,000 tokens, \\$0.60]")
        .contains("3,000 tokens, $1.80");
  }

  @Test
  void whatIsNotReportedIsUnknownAndCannotBeBudgeted() {
    repo.plan(task("T1"), task("T2"))
        .run(TOUCH, "--jobs", "1", "--budget", "9usd")
        .stops("budget")
        .says("does not report its cost");
    repo.tenon("status", "--json").says("\"tokens\":null", "\"cost\":null");
    repo.run(TOUCH + "; " + PAID).exits(0);
    repo.tenon("status").says("at least 1,000 tokens, at least $0.60");
  }

  @Test
  void planningCountsTowardsTheFeatureAndAPriceStandsInForACost() {
    install(
        "codex",
        "printf '%s\\n' '"
            + new Json()
                .put("type", "item.completed")
                .put(
                    "item",
                    new Json()
                        .put("type", "agent_message")
                        .put("text", PLAN.substring(6, PLAN.length() - 1)))
            + "' '{\"type\":\"turn.completed\",\"usage\":{\"input_tokens\":1000000,\"output_tokens\":100000}}'");
    repo.config("agents: { codex: { price: { input: 2, output: 10 } } }\n")
        .tenon("plan", "--fast", "--yes", "greet", "--agent", "codex")
        .exits(0);
    repo.tenon("status").says("1,100,000 tokens, $3.00");
  }

  @Test
  void theBuiltInRolesAreShort() {
    assertThat(
            Project.find(repo.environment(), repo.root()).config().agentSettings().roles().values())
        .hasSize(13)
        .allMatch(role -> role.prompt().length() > 40 && role.prompt().length() < 200);
  }

  @Test
  void anEasyTaskTriesTheFastTierFirstIfThereIsOne() {
    new AgentScript(repo)
        .says(
            "draft",
            "{'title': 'Easy', 'tasks': ["
                + AgentScript.task("T1", "'easy': true")
                + ", "
                + AgentScript.task("T2")
                + "]}")
        .tenon("plan", "two files", "--fast", "--yes")
        .exits(0);
    assertThat(repo.read(".tenon/features/easy/plan.md"))
        .containsOnlyOnce("role: implementer-light");
    String agent =
        "echo $TENON_TIER >> \"$SIDE/$TENON_TASK\"; cat > \"$SIDE/brief\"; [ $TENON_ATTEMPT = 1 ] || "
            + TOUCH;
    repo.config("tiers: { standard: { model: usual } }\n")
        .run(agent, "--only", "T1", "--attempts", "1")
        .exits(1);
    assertThat(repo.sign("T1")).isEqualTo("standard");

    repo.config("tiers: { fast: { model: quick } }\nroles: { implementer: { prompt: Our way. } }\n")
        .run(agent, "--only", "T1")
        .exits(0);
    assertThat(repo.sign("T1")).isEqualTo("standard\nfast\nstandard");
    assertThat(repo.sign("brief")).contains("Our way.");
  }

  @Test
  void aRolesTierChoosesAgentAndModelAndARetryMovesUp() {
    String note =
        " $TENON_ROLE $TENON_TIER $TENON_MODEL >> \"$SIDE/$TENON_TASK\"; cat > \"$SIDE/brief-$TENON_TASK\"; ";
    repo.plan(
            task("T1", "role: dba"), task("T2", "role: reviewer-tests"), task("T3", "role: writer"))
        .config(
            """
        agent: small
        attempts: 3
        tiers: { fast: { model: quick }, standard: { model: usual }, deep: { agent: big, model: wise } }
        roles: { dba: { tier: fast, prompt: You guard the data. }, reviewer: { agent: other }, writer: { tier: deep } }
        agents:
        """
                + agent("small", "echo small" + note)
                + agent("big", "echo big" + note + TOUCH)
                + agent("other", "echo other" + note + TOUCH));
    repo.tenon("run", "--yes").exits(0);
    assertThat(repo.sign("T1"))
        .isEqualTo("small dba fast quick\nsmall dba standard usual\nbig dba deep wise");
    assertThat(repo.sign("T2")).isEqualTo("other reviewer-tests fast");
    assertThat(repo.sign("T3")).isEqualTo("big writer deep wise");
    assertThat(repo.sign("brief-T1")).contains("You guard the data.");
    repo.plan(task("T4", "role: nobody")).tenon("check").says("role nobody, which is not defined");
  }

  @Test
  void widerAccessIsTheUsersExplicitChoice() {
    install("claude", "echo \"$@\" > \"$SIDE/$TENON_TASK\"; " + TOUCH + "; " + PAID);
    repo.plan(task("T1"), task("T2"))
        .tenon("run", "--agent", "claude", "--model", "haiku", "--yes", "--only", "T1")
        .exits(0);
    assertThat(repo.sign("T1"))
        .contains("--permission-mode acceptEdits", "--model haiku")
        .doesNotContain("dangerously");
    repo.config("agent: claude\nagents: { claude: { permissions: full } }\n")
        .tenon("run")
        .exits(3)
        .says("with all its restrictions lifted");
    repo.tenon("run", "--yes").exits(0);
    assertThat(repo.sign("T2")).contains("--dangerously-skip-permissions");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo more >> README",
        "touch notes/new",
        "echo more >> notes/mine",
        "git commit -q --allow-empty -m sneak"
      })
  void aThinkingStepThatChangesTheTreeIsCaught(String leak) {
    repo.write("notes/mine", "x")
        .tenon("plan", "--fast", "--yes", "greet", "--json", "--agent-command", leak + "; " + PLAN)
        .stops("tree-changed");
    assertThat(repo.has(".tenon")).isFalse();
    repo.tenon("plan", "--fast", "--yes", "greet", "--agent-command", "exit 1").exits(0);
  }

  @Test
  void researchWithoutTheWebIsMarkedAsFromMemoryAndEconomyDoesWithoutIt() {
    String found =
        new Json()
            .put("type", "result")
            .put("is_error", false)
            .put("result", "{\"findings\": [{\"fact\": \"Wave\", \"source\": \"a page\"}]}")
            .toString();
    install("claude", "echo \"$@\" >> \"$SIDE/explored\"; printf '%s\\n' '" + found + "'");
    repo.config("research: off\nroles: { explorer: { agent: claude } }\n")
        .tenon("plan", "--fast", "--yes", "one", "--research", "--economy", "--agent-command", PLAN)
        .exits(0)
        .says("no explorer");
    assertThat(repo.side("explored")).doesNotExist();
    repo.tenon(
            "plan",
            "--fast",
            "--yes",
            "two",
            "--research",
            "--agent-command",
            "grep -q 'Wave (from memory)' && " + PLAN)
        .exits(0);
    assertThat(repo.sign("explored"))
        .contains("--tools Read,Grep,Glob ")
        .doesNotContain("WebSearch");
    assertThat(repo.read(".tenon/features/greet-2/research.md")).contains("- Wave (from memory)");
  }

  @Test
  void anAgentInsideAnAttemptCannotStartAnotherRun() {
    String tenon = SafeNames.shellQuote(TestLauncher.path().toString());
    repo.plan(task("T1")).commit("other.md", task("T2", "run: `touch T2.txt`"));
    repo.run(
            tenon
                + " -C \"$REPO\" run other.md --yes 2> \"$SIDE/said\"; "
                + tenon
                + " status && "
                + TOUCH)
        .exits(0);
    assertThat(repo.sign("said")).contains("inside an attempt");
    String hosted =
        repo.plan(task("T3"))
            .tenon("run", "--host", "--yes", "--json")
            .requests()
            .get(0)
            .string("directory");
    repo.tenon("-C", hosted, "build", "more", "--host", "--json").refuses("nested-run");
  }

  @Test
  void anAcpAgentIsRefusedWhatItsStepDoesNotAllow() {
    String ask =
        "echo '{\"id\":\"%s\",\"method\":\"session/request_permission\",\"params\":{\"toolCall\":{\"kind\":\"edit\",\"locations\":[{\"path\":\"%s\"}]},\"options\":[{\"optionId\":\"always\",\"kind\":\"allow_always\"},{\"optionId\":\"once\",\"kind\":\"allow_once\"},{\"optionId\":\"no\",\"kind\":\"reject_once\"}]}}'; read -r a; echo \"$a\" >> \"$SIDE/$TENON_ROLE\"; ";
    repo.script(
        "../acp",
        "read -r a; echo '{\"id\":1,\"result\":{}}'; read -r a; echo '{\"id\":2,\"result\":{\"sessionId\":\"s\"}}'; read -r a; "
            + ask.formatted("in", "T1.txt")
            + ask.formatted("out", "../x")
            + "echo '{\"id\":3,\"result\":{\"stopReason\":\"refusal\"}}'; sleep 600");
    repo.plan(task("T1")).config("agent: mine\nagents: { mine: { acp: '\"$REPO/../acp\"' } }\n");
    repo.tenon("run", "--yes", "--attempts", "1")
        .exits(1)
        .says("it stopped with the reason refusal");
    repo.tenon("plan", "--fast", "--yes", "greet").exits(4);
    assertThat(repo.sign("implementer").lines())
        .extracting(
            line -> line.replaceAll(".*\"id\":\"(\\w+)\".*\"optionId\":\"(\\w+)\".*", "$1 $2"))
        .containsExactly("in once", "out no");
    assertThat(repo.sign("planner")).doesNotContain("once");
  }

  @Test
  void anAgentsActivityReachesTheLiveView() {
    assumeTrue(
        repo.start(List.of("sh", "-c", "script -V | grep -q util-linux")).await().exit() == 0);
    install(
        "claude",
        "echo '{\"message\":{\"content\":[{\"type\":\"tool_use\",\"name\":\"Edit\",\"input\":{\"file_path\":\"hat.ts\"}}]},\"type\":\"assistant\"}'; until grep -q 'T1: editing hat.ts' \"$SIDE/screen\"; do sleep 0.1; done; "
            + TOUCH
            + "; "
            + PAID);
    repo.plan(task("T1"))
        .env("TERM", "xterm")
        .start(
            List.of(
                "script",
                "-qfec",
                SafeNames.shellQuote(TestLauncher.path().toString())
                    + " run --yes --agent claude --attempts 1 --timeout 2m",
                repo.side("screen").toString()))
        .await()
        .exits(0);
  }

  @Test
  void anAgentThatWaitsForItsServiceUntilItIsEndedHasNotFailedItsTask() {
    install(
        "codex",
        "for n in 1 2 3; do echo '{\"type\":\"error\",\"message\":\"Reconnecting... waiting for network\"}'; done; sleep 600");
    repo.plan(task("T1"))
        .tenon("run", "--agent", "codex", "--yes", "--json", "--wait", "0")
        .stops("service-down");
    install(
        "claude",
        "echo '{\"type\":\"system\",\"subtype\":\"api_retry\",\"error_status\":429}'; sleep 600");
    repo.tenon("run", "--agent", "claude", "--json", "--wait", "0", "--timeout", "3s")
        .stops("usage-limit");
  }

  @Test
  void anAgentThatMeddlesWithItsTaskCausesNoEndlessRun() {
    String tenon = SafeNames.shellQuote(TestLauncher.path().toString());
    repo.plan(task("T1"))
        .run(TOUCH + "; " + tenon + " task done T1 --force; test $? = 2", "--attempts", "1")
        .exits(0);
    repo.plan(task("T2"))
        .run(
            "echo x >> \"$SIDE/calls\"; " + TOUCH + "; " + tenon + " -C \"$REPO\" task reopen T2",
            "--attempts",
            "1")
        .exits(1)
        .says("closed or reopened");
    assertThat(repo.sign("calls").lines()).hasSize(2);
  }

  @Test
  void aBudgetThatCouldNotBeKeptIsNeverPassedOverInSilence() {
    repo.plan(task("T1"))
        .tenon("run", "--agent", "codex", "--budget", "1usd", "--yes", "--json")
        .refuses("budget");
    repo.run(TOUCH, "--budget", "1usd").exits(0).says("does not report its cost");
  }

  @Test
  void anAgentCanBeLikeABuiltInOneOrPrintItsEvents() {
    install("claude", "echo \"$@\" > \"$SIDE/arguments\"; " + error("Not logged in"));
    String codexEvents =
        TOUCH
            + "; echo '{\"type\":\"turn.completed\",\"usage\":{\"input_tokens\":7,\"output_tokens\":2}}'";
    repo.plan(task("T1"))
        .config(
            "agents:\n  cheap: { like: claude, model: haiku, args: [--extra] }\n  wrapped: "
                + new Json().put("command", codexEvents).put("events", "codex")
                + "\n");
    repo.tenon("run", "--agent", "cheap", "--fallback", "wrapped", "--yes", "--attempts", "1")
        .exits(0)
        .says("Switching to wrapped", "9 tokens");
    assertThat(repo.sign("arguments")).startsWith("-p ").endsWith("--model haiku --extra");
  }
}
