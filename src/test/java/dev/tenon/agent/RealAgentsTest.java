package dev.tenon.agent;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.os.Disk;
import dev.tenon.os.Json;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Outcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.StandIn;
import dev.tenon.testing.StandIn.Turn;
import dev.tenon.testing.TestLauncher;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The real programs, as {@code scripts/test --all} pins and installs them, each with a clean
 * environment, a scratch home and a dummy key, against a stand-in for its model.
 */
@NeedsTools
class RealAgentsTest {
  private static final Path PROGRAMS = Path.of("target/agents/node_modules/.bin").toAbsolutePath();
  private static final String PLAN =
      "{\"title\": \"Greet\", \"tasks\": [{\"id\": \"T1\", \"title\": \"Say hello\", \"checks\": [\"test -f T1.txt\"]}]}";
  private static final Map<String, String> MODELS =
      Map.of(
          "claude",
          "sonnet",
          "codex",
          "standin",
          "gemini",
          "gemini-2.5-flash",
          "opencode",
          "standin/m");
  private static final String KEY = "dummy-key-0000";

  /**
   * Codex will not work with a home in the system's temporary folder, which its sandbox leaves
   * open.
   */
  static final class InBuildFolder implements TempDirFactory {
    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
        throws IOException {
      return Files.createTempDirectory(
          Disk.folder(Path.of("target/scratch").toAbsolutePath()), "agent");
    }
  }

  private final StandIn model = new StandIn();
  private Sandbox repo;

  static Stream<String> agents() {
    return Product.ALL.stream().map(Product::program);
  }

  @BeforeEach
  void setUp(@TempDir(factory = InBuildFolder.class) Path dir) {
    assertThat(Stream.of("claude", "codex", "gemini", "opencode"))
        .as("scripts/test --all installs the agents")
        .allMatch(name -> Files.isExecutable(PROGRAMS.resolve(name)));
    repo = Sandbox.init(dir);
    repo.env("PATH", PROGRAMS + File.pathSeparator + repo.environment().get("PATH").orElseThrow());
    Map.of(
            "ANTHROPIC_BASE_URL",
            model.url(),
            "ANTHROPIC_API_KEY",
            KEY,
            "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC",
            "1",
            "CLAUDE_CODE_MAX_RETRIES",
            "1",
            "STANDIN_KEY",
            KEY,
            "GOOGLE_GEMINI_BASE_URL",
            model.url(),
            "GEMINI_API_KEY",
            KEY,
            "GEMINI_MODEL",
            "gemini-2.5-pro",
            "OPENCODE_DISABLE_AUTOUPDATE",
            "1",
            "OPENCODE_DISABLE_MODELS_FETCH",
            "1")
        .forEach(repo::env);
    repo.env("npm_config_offline", "true")
        .env(
            "OPENCODE_CONFIG_CONTENT",
            """
        {"model": "standin/m", "share": "disabled", "provider": {"standin": {"npm": "@ai-sdk/openai-compatible",
         "options": {"baseURL": "%s/v1", "apiKey": "x"}, "models": {"m": {}}}}}"""
                .formatted(model.url()));
    repo.write(
        "../home/.codex/config.toml",
        """
        model_provider = "standin"
        model = "standin"
        check_for_update_on_startup = false
        analytics.enabled = false
        [model_providers.standin]
        name = "standin"
        base_url = "%s/v1"
        env_key = "STANDIN_KEY"
        request_max_retries = 0
        stream_max_retries = 0
        """
            .formatted(model.url()));
    repo.write(
        "../home/.gemini/settings.json",
        """
        {"security": {"auth": {"selectedType": "gemini-api-key"}}, "privacy": {"usageStatisticsEnabled": false},
         "general": {"enableAutoUpdate": false, "maxAttempts": 1}}""");
  }

  @AfterEach
  void stopModel() {
    model.close();
  }

  private void haveItRun(String agent, String command, String thenSay) {
    String tool =
        Map.of(
                "claude",
                "Bash",
                "codex",
                "exec_command",
                "gemini",
                "run_shell_command",
                "opencode",
                "bash")
            .get(agent);
    model.callThenSay(
        tool,
        agent.equals("codex")
            ? new Json().put("cmd", command)
            : new Json().put("command", command).put("description", "Run it"),
        thenSay);
  }

  @ParameterizedTest
  @MethodSource("agents")
  void itEditsAFileAndLandsATask(String agent) {
    haveItRun(agent, "echo made > T1.txt", "T1.txt exists now.");
    repo.commit("opencode.json", "{\n  \"autoupdate\": false\n}\n")
        .commit("notes.txt", "unasked-for")
        .plan(task("T1") + "\n  See @notes.txt today.\n");
    Outcome run =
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
    Outcome run =
        repo.plan(task("T1"))
            .tenon("run", "--agent", words[0], "--yes", "--json", "--attempts", "1", "--wait", "0")
            .stops(words[2]);
    assertThat(model.requests()).isNotEmpty();
    assertThat(run.err().contains(Product.named(words[0]).orElseThrow().loginAdvice()))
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
              assertThat(Disk.read(Path.of("docs/agents.md")).orElseThrow())
                  .contains(agent.string("version"));
            });
    assertThat(model.requests()).isEmpty();
  }
}
