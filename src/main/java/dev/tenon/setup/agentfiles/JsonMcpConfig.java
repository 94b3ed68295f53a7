package dev.tenon.setup.agentfiles;

import dev.tenon.agent.McpConfigLocation.Dialect;
import dev.tenon.system.Json;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Edits an MCP config file that is written in JSON, with or without comments. */
record JsonMcpConfig(String path, String key, String reference, Dialect dialect)
    implements McpConfigFile {
  @Override
  public String path(Path root) {
    return dialect == Dialect.OPENCODE && Files.exists(root.resolve("opencode.jsonc"))
        ? "opencode.jsonc"
        : path;
  }

  // OpenCode adds `$schema` to a file that lacks it, which would look like a change by the agent.
  @Override
  public String emptyText() {
    return dialect == Dialect.OPENCODE
        ? "{\n  \"$schema\": \"https://opencode.ai/config.json\"\n}\n"
        : "{}\n";
  }

  @Override
  public Optional<String> findEntry(String text, String file, String server) {
    return parse(text, file).object(key).flatMap(servers -> servers.sourceTextOf(server));
  }

  @Override
  public boolean lacksSection(String text, String file) {
    return !parse(text, file).has(key);
  }

  @Override
  public String addServer(String text, String file, McpServer server) {
    EditableJson top = parse(text, file);
    return top.textAfter(
        top.object(key)
            .map(servers -> servers.set(server.name(), toEntryJson(server)))
            .orElseGet(() -> top.set(key, new Json().put(server.name(), toEntryJson(server)))));
  }

  @Override
  public String removeServer(String text, String file, String server, boolean removeEmptySection) {
    EditableJson top = parse(text, file);
    String rest = top.textAfter(top.object(key).orElseThrow().remove(server));
    EditableJson left = parse(rest, file);
    return removeEmptySection && left.sourceTextOf(key).orElseThrow().equals("{}")
        ? left.textAfter(left.remove(key))
        : rest;
  }

  private static EditableJson parse(String text, String file) {
    return EditableJson.of(JsonSource.settings(text, file));
  }

  private Json toEntryJson(McpServer server) {
    String secret = reference.replace("%s", server.variable());
    if (server.isHosted()) {
      Json entry =
          switch (dialect) {
            case GEMINI -> new Json().put("httpUrl", server.target());
            case OPENCODE ->
                new Json().put("type", "remote").put("url", server.target()).put("oauth", false);
            default -> new Json().put("type", "http").put("url", server.target());
          };
      return entry.put("headers", new Json().put("Authorization", "Bearer " + secret));
    }
    Json variables = server.variable().isEmpty() ? null : new Json().put(server.readsAs(), secret);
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
}
