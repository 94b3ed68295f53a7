package dev.tenon.agent;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.McpConfigLocation.Dialect;
import dev.tenon.project.config.McpServerDefinition;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes MCP servers in the form that each agent expects. A secret is named by its variable
 * wherever the agent allows that.
 */
public final class McpServerEntries {
  private McpServerEntries() {}

  /**
   * Returns a server's entry in a JSON config.
   *
   * @param reference the syntax for referring to a variable, with {@code %s} for its name
   */
  public static Json json(McpServerDefinition server, Dialect dialect, String reference) {
    if (server.isRemote()) {
      Json entry =
          switch (dialect) {
            case GEMINI -> new Json().put("httpUrl", server.url());
            case OPENCODE ->
                new Json().put("type", "remote").put("url", server.url()).put("oauth", false);
            default -> new Json().put("type", "http").put("url", server.url());
          };
      return entry.put(
          "headers",
          server.keyVariable().isEmpty()
              ? null
              : new Json()
                  .put("Authorization", "Bearer " + reference.replace("%s", server.keyVariable())));
    }
    var all = new Json();
    server.variables().forEach((name, source) -> all.put(name, reference.replace("%s", source)));
    Json variables = server.variables().isEmpty() ? null : all;
    return dialect == Dialect.OPENCODE
        ? new Json()
            .put("type", "local")
            .put("command", server.commandLine())
            .put("environment", variables)
        : new Json()
            .put("type", dialect == Dialect.TYPED ? "stdio" : null)
            .put("command", server.program())
            .put("args", server.arguments())
            .put("env", variables);
  }

  /** Adds the servers to a JSON config of the given agent, and returns that config. */
  static Json addTo(Json config, List<McpServerDefinition> servers, AgentFileLayout agent) {
    McpConfigLocation form = agent.servers().get(0);
    Json entries = config.object(form.key());
    servers.forEach(
        server -> entries.put(server.name(), json(server, form.dialect(), form.reference())));
    return config.put(form.key(), entries);
  }

  /** Returns the settings of a server for Codex, as an inline TOML table. */
  static String toml(McpServerDefinition server) {
    Json settings =
        server.isRemote()
            ? new Json()
                .put("url", server.url())
                .put(
                    "bearer_token_env_var",
                    server.keyVariable().isEmpty() ? null : server.keyVariable())
            : new Json()
                .put("command", server.program())
                .put("args", server.arguments())
                .put("env_vars", server.variables().values());
    // Nobody can approve a tool call in `codex exec`. Codex waits only for a required server to
    // start.
    settings.put("default_tools_approval_mode", "approve").put("required", true);
    // A JSON string or list of strings is also valid TOML.
    return settings.names().stream()
        .map(
            name ->
                new Json()
                    .put(name, settings.raw(name))
                    .toString()
                    .replaceFirst("(?s)^\\{\"(\\w+)\":(.*)}$", "$1=$2"))
        .collect(joining(",", "{", "}"));
  }

  /**
   * Returns a server as the Agent Client Protocol describes it. That has values, and an absolute
   * path for the program.
   */
  static Json acp(McpServerDefinition server, EnvironmentVariables environment, Path directory) {
    var entry = new Json().put("name", server.name());
    if (server.isRemote()) {
      return entry
          .put("type", "http")
          .put("url", server.url())
          .put(
              "headers",
              environment
                  .get(server.keyVariable())
                  .map(key -> pair("Authorization", "Bearer " + key))
                  .stream()
                  .toList());
    }
    String program =
        server.program().contains("/")
            ? directory.resolve(server.program()).normalize().toString()
            : environment
                .findProgram(server.program())
                .map(Path::toString)
                .orElse(server.program());
    return entry
        .put("command", program)
        .put("args", server.arguments())
        .put(
            "env",
            server.variables().entrySet().stream()
                .flatMap(
                    variable ->
                        environment
                            .get(variable.getValue())
                            .map(value -> pair(variable.getKey(), value))
                            .stream())
                .toList());
  }

  private static Json pair(String name, String value) {
    return new Json().put("name", name).put("value", value);
  }
}
