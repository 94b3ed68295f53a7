package dev.tenon.setup.agentfiles;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.text.Toml;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Edits Codex's TOML config, in which each MCP server is a table. */
record TomlMcpConfig(String path, String key) implements McpConfigFile {

  @Override
  public String path(Path root) {
    return path;
  }

  @Override
  public String emptyText() {
    return "";
  }

  @Override
  public Optional<String> findEntry(String text, String file, String server) {
    Json servers = servers(text, file);
    // Both forms are needed: the parsed value includes sub-tables, and the text includes comments.
    return Optional.ofNullable(servers.raw(server))
        .map(value -> value + table(text, server).map(MatchResult::group).orElse(""));
  }

  @Override
  public boolean lacksSection(String text, String file) {
    return false;
  }

  @Override
  public String addServer(String text, String file, McpServer server) {
    String settings =
        server.isHosted()
            ? "url = \""
                + server.target()
                + "\"\nbearer_token_env_var = \""
                + server.variable()
                + "\""
            : "command = \""
                + server.program()
                + "\"\nargs = "
                + list(server.arguments())
                + (server.readsAs().isEmpty()
                    ? ""
                    : "\nenv_vars = " + list(List.of(server.readsAs())));
    String longer =
        ReversibleTextAppender.add(text, "[" + key + "." + server.name() + "]\n" + settings);
    if (Toml.parse(longer).isEmpty()) {
      throw new InputException(
          ErrorCode.BAD_TOML,
          file + " sets `" + key + "` as an inline value, so Tenon cannot add a table to it",
          "write each server as a table, [" + key + ".NAME]");
    }
    return longer;
  }

  @Override
  public String removeServer(String text, String file, String server, boolean removeEmptySection) {
    return table(text, server)
        .map(table -> ReversibleTextAppender.remove(text, table.start(), table.end()))
        .orElse(text);
  }

  // Codex cannot rename a variable, so the user must set the name that the server expects.
  @Override
  public String requiredVariable(McpServer server) {
    return server.readsAs().isEmpty() ? server.variable() : server.readsAs();
  }

  /**
   * Finds a server's table, from its header to its last setting. A comment after the last setting
   * belongs to the next table.
   */
  private Optional<MatchResult> table(String text, String server) {
    return Pattern.compile(
            "(?m)^\\["
                + key
                + "\\."
                + Pattern.quote(server)
                + "].*(?:(?:\\R\\h*(?:#.*)?)*\\R\\h*[^\\[#\\s].*)*")
        .matcher(text)
        .results()
        .findFirst();
  }

  private Json servers(String text, String file) {
    return Toml.require(text, file).object(key);
  }

  private static String list(List<String> words) {
    return words.stream().collect(joining("\", \"", "[\"", "\"]"));
  }
}
