package dev.tenon.setup.agentfiles;

import dev.tenon.agent.McpConfigLocation.Dialect;
import dev.tenon.agent.McpServerEntries;
import dev.tenon.system.Json;
import dev.tenon.text.json.EditableJson;
import dev.tenon.text.json.JsonSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Edits an MCP config file that is written in JSON, with or without comments. */
record JsonMcpConfigEditor(String path, String key, String reference, Dialect dialect)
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
    return McpServerEntries.json(server.definition(), dialect, reference);
  }
}
