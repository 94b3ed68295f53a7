package dev.tenon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.ModelStandIn;
import dev.tenon.testing.ModelStandIn.Turn;
import dev.tenon.testing.NeedsTools;
import dev.tenon.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * The real programs, as {@code scripts/test --all} pins and installs them, each with a clean
 * environment, a scratch home and a dummy key, against a stand-in for its model.
 */
@NeedsTools
abstract class RealAgentsFixture {
  private static final Path PROGRAMS = Path.of("target/agents/node_modules/.bin").toAbsolutePath();
  static final Map<String, String> MODELS =
      Map.of(
          "claude",
          "sonnet",
          "codex",
          "standin",
          "gemini",
          "gemini-2.5-flash",
          "opencode",
          "standin/m");
  static final String DOCS_SERVER =
      Path.of("src/test/agents/docs-server.mjs").toAbsolutePath().toString();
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
          FileOperations.createFolder(Path.of("target/scratch").toAbsolutePath()), "agent");
    }
  }

  @AutoClose final ModelStandIn model = new ModelStandIn();
  Sandbox repo;

  static Stream<String> agents() {
    return BuiltInAgent.ALL.stream().map(BuiltInAgent::program);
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

  void haveItRun(String agent, String command, String thenSay) {
    Turn call = shellCall(agent, command);
    model.callThenSay(call.tool(), call.input(), thenSay);
  }

  static Turn shellCall(String agent, String command) {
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
    return Turn.call(
        tool,
        agent.equals("codex")
            ? new Json().put("cmd", command)
            : new Json().put("command", command).put("description", "Run it"));
  }

  static Turn readCall(String agent, String file) {
    return switch (agent) {
      case "claude" -> Turn.call("Read", new Json().put("file_path", file));
      case "gemini" -> Turn.call("read_file", new Json().put("file_path", file));
      case "opencode" -> Turn.call("read", new Json().put("filePath", file));
      default -> shellCall(agent, "cat " + file);
    };
  }

  /** Calls the tool of {@link #DOCS_SERVER}, which the config has under the name {@code server}. */
  static Turn lookUpCall(String agent, String server, String query) {
    String tool =
        Map.of(
                "claude",
                "mcp__%s__lookup",
                "codex",
                "mcp__%s.lookup",
                "gemini",
                "mcp_%s_lookup",
                "opencode",
                "%s_lookup")
            .get(agent);
    return Turn.call(tool.formatted(server), new Json().put("query", query));
  }
}
