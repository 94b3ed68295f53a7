package dev.tenon.release;

import dev.tenon.pipeline.StepSkillRenderer;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.GeneratedSkillDigest;
import dev.tenon.setup.agentfiles.McpServer;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Writes a release's Claude Code plugin and Gemini CLI extension. Both hold the skills that {@code
 * skills install} writes and the MCP server that {@code init} adds, so they cannot fall behind.
 */
public final class AgentPluginWriter {
  private static final String NAME = "tenon";

  private AgentPluginWriter() {}

  /** The arguments are the project's {@code package.json}, and the folder to write to. */
  public static void main(String[] arguments) {
    Json about = Json.parse(FileOperations.read(Path.of(arguments[0])).orElseThrow()).orElseThrow();
    Path claude = Path.of(arguments[1], "claude-plugin");
    Path gemini = Path.of(arguments[1], "gemini-extension");
    Json author = new Json().put("name", "The Tenon authors");
    write(
        claude.resolve(".claude-plugin/plugin.json"),
        manifest(about).put("author", author).put("license", about.string("license")));
    // Claude Code installs plugins only from a marketplace, so the folder is also one that lists
    // itself.
    write(
        claude.resolve(".claude-plugin/marketplace.json"),
        new Json()
            .put("name", NAME)
            .put("description", about.string("description"))
            .put("owner", author)
            .put("plugins", List.of(new Json().put("name", NAME).put("source", "./"))));
    write(gemini.resolve("gemini-extension.json"), manifest(about));
    builtInSkills()
        .forEach(
            (step, text) ->
                Stream.of(claude, gemini)
                    .forEach(
                        folder ->
                            FileOperations.write(
                                folder
                                    .resolve(GeneratedSkillDigest.skillPath(".", step))
                                    .normalize(),
                                text)));
  }

  private static Json manifest(Json about) {
    McpServer server = McpServer.TENON;
    return new Json()
        .put("name", NAME)
        .put("version", about.string("version"))
        .put("description", about.string("description"))
        .put(
            "mcpServers",
            new Json()
                .put(
                    server.name(),
                    new Json().put("command", server.program()).put("args", server.arguments())));
  }

  /**
   * Renders the skills in an empty project, so that no prompt or setting of this machine gets into
   * them.
   */
  private static Map<String, String> builtInSkills() {
    Path empty = FileOperations.unchecked(() -> Files.createTempDirectory(NAME));
    try {
      FileOperations.createFolder(empty.resolve(".tenon"));
      var environment =
          new EnvironmentVariables(Map.of("HOME", empty.toString(), "PATH", System.getenv("PATH")));
      return StepSkillRenderer.texts(Project.find(environment, empty));
    } finally {
      FileOperations.delete(empty);
    }
  }

  private static void write(Path file, Json json) {
    FileOperations.write(file, json + "\n");
  }
}
