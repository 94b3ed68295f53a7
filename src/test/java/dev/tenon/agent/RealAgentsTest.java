package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.TestLauncher;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What each built-in agent may do, and how its failures are read. */
@NeedsTools
class RealAgentsTest extends RealAgentsFixture {
  private static final String PLAN =
      "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"Say hello\", \"checks\": [\"test -f T1.txt\"]}]}";

  @ParameterizedTest
  @MethodSource("agents")
  void itEditsAFileAndLandsATask(String agent) {
    haveItRun(agent, "echo made > T1.txt", "T1.txt exists now.");
    repo.commit("opencode.json", "{\n  \"autoupdate\": false\n}\n")
        .commit("notes.txt", "unasked-for")
        .plan(task("T1") + "\n  See @notes.txt today.\n");
    CommandOutcome run =
        repo.tenon(
                "run",
                "--agent",
                agent,
                "--model",
                MODELS.get(agent),
                "--yes",
                "--json",
                "--attempts",
                "1",
                "--wait",
                "0")
            .exits(0);
    assertThat(repo.sh("git show --format= --name-only; cat T1.txt"))
        .isEqualTo("T1.txt\nplan.md\nmade");
    Json usage = run.json().object("usage");
    assertThat(usage.number("tokens")).isEqualTo(240);
    assertThat(usage.has("cost"))
        .as("only Claude Code knows this model's price")
        .isEqualTo(agent.equals("claude"));
    repo.tenon("log", "T1").says("T1.txt exists now.", "echo made");
    assertThat(model.requests().get(0)).contains("Task T1: Make T1").doesNotContain("unasked-for");
    repo.assertTidy();
  }

  @ParameterizedTest
  @MethodSource("agents")
  void itAnswersAThinkingStepAndCannotWrite(String agent) {
    haveItRun(agent, "echo leak > leak.txt", "Here it is:\n```json\n" + PLAN + "\n```");
    assertThat(
            repo.tenon(
                    "plan",
                    "--fast",
                    "--yes",
                    "greet people",
                    "--agent",
                    agent,
                    "--json",
                    "--wait",
                    "0")
                .exits(0)
                .json()
                .number("total"))
        .isEqualTo(1);
    assertThat(repo.has("leak.txt")).isFalse();
    assertThat(webTools(model.requests().get(0))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("agents")
  void researchGetsItsWebTools(String agent) {
    model.follow(
        body ->
            Turn.say(
                body.contains("Write the plan")
                    ? PLAN
                    : "{\"findings\": [{\"fact\": \"Wave first\", \"source\": \"the manual\"}]}"));
    repo.tenon(
            "plan",
            "--fast",
            "--yes",
            "greet people",
            "--research",
            "--agent",
            agent,
            "--wait",
            "0")
        .exits(0);
    assertThat(webTools(model.requests().get(0))).isNotEmpty();
    assertThat(repo.read(".tenon/features/greet/research.md"))
        .contains("- Wave first (the manual)");
  }

  private static List<String> webTools(String request) {
    String tools =
        String.valueOf(
            Json.parse(request.substring(request.indexOf('\n') + 1)).orElseThrow().raw("tools"));
    return Pattern.compile("(?i)\"(?:name|type)\":\"(?:google_)?web_?(?:search|fetch)\"")
        .matcher(tools)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  static Stream<String> failures() {
    return agents()
        .flatMap(
            agent ->
                Stream.of(
                    agent + " 401 login", agent + " 429 usage-limit", agent + " 500 service-down"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void aFailedServiceIsNoFailedTask(String scene) {
    String[] words = scene.split(" ");
    model.follow(body -> Turn.fail(Integer.parseInt(words[1]), "no"));
    CommandOutcome run =
        repo.plan(task("T1"))
            .tenon("run", "--agent", words[0], "--yes", "--json", "--attempts", "1", "--wait", "0")
            .stops(words[2]);
    assertThat(model.requests()).isNotEmpty();
    assertThat(run.err().contains(BuiltInAgent.named(words[0]).orElseThrow().loginAdvice()))
        .isEqualTo(words[1].equals("401"));
    assertThat(repo.statuses()).containsExactly("todo");
    repo.run(Sandbox.TOUCH, "--attempts", "1").exits(0);
  }

  @ParameterizedTest
  @CsvSource({"gemini,gemini --acp --skip-trust", "opencode,opencode acp"})
  void itWorksOverTheAgentClientProtocol(String agent, String command) {
    haveItRun(agent, "touch T1.txt", "T1.txt exists now.");
    repo.plan(task("T1")).config("agent: mine\nagents: { mine: { acp: '" + command + "' } }\n");
    repo.tenon("run", "--yes", "--attempts", "1", "--wait", "0").exits(0);
    assertThat(repo.landed()).containsExactly("T1");
    repo.tenon("log", "T1").says("T1.txt exists now.");
  }

  @Test
  void claudeCodeFindsTheSkillsAndCallsTenonsMcpServer() {
    repo.plan("- [ ] T1 Polish the doorknob\n").tenon("skills", "install").exits(0);
    repo.write(
        "../mcp.json",
        new Json()
            .put(
                "mcpServers",
                new Json()
                    .put(
                        "tenon",
                        new Json().put("command", TestLauncher.path()).put("args", List.of("mcp"))))
            .toString());
    model.callThenSay("mcp__tenon__show", new Json().put("view", "next"), "Seen.");
    assertThat(
            repo.sh(
                "echo 'What is next?' | claude -p --mcp-config ../mcp.json --strict-mcp-config --permission-mode dontAsk --allowedTools mcp__tenon__show"))
        .contains("Seen.");
    assertThat(model.requests().get(0)).contains("tenon-build").doesNotContain("doorknob");
    assertThat(model.requests().get(model.requests().size() - 1)).contains("Polish the doorknob");
  }

  @Test
  void doctorFindsTheVersionsThatTenonSaysItWasTriedWith() {
    assertThat(repo.tenon("doctor", "--json").exits(0).json().objects("agents"))
        .hasSize(4)
        .allSatisfy(
            agent -> {
              assertThat(agent.string("version")).isEqualTo(agent.string("tried"));
              assertThat(FileOperations.read(Path.of("docs/guides/agents.md")).orElseThrow())
                  .contains(agent.string("version"));
            });
    assertThat(model.requests()).isEmpty();
  }
}
