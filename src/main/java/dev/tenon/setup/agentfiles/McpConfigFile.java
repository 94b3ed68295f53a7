package dev.tenon.setup.agentfiles;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.McpConfigLocation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Edits the file in which an agent keeps a project's MCP servers. An edit leaves the rest of the
 * file unchanged. In all methods, {@code file} is the name to use in error messages.
 */
interface McpConfigFile {
  static List<McpConfigFile> of(AgentFileLayout layout) {
    return layout.servers().stream()
        .<McpConfigFile>map(
            file ->
                file.dialect() == McpConfigLocation.Dialect.TOML
                    ? new TomlMcpConfig(file.path(), file.key())
                    : new JsonMcpConfigEditor(
                        file.path(), file.key(), file.reference(), file.dialect()))
        .toList();
  }

  String path(Path root);

  /** Returns the text of an empty config file. */
  String emptyText();

  /** Returns the text of a server's entry, if the config has that server. */
  Optional<String> findEntry(String text, String file, String server);

  /** Whether the file lacks the key under which servers are listed. */
  boolean lacksSection(String text, String file);

  String addServer(String text, String file, McpServer server);

  /**
   * Returns the text without the server. If {@code removeEmptySection} is true and no server
   * remains, the key for servers is removed too.
   */
  String removeServer(String text, String file, String server, boolean removeEmptySection);

  /** Returns the environment variable that the user has to set for the server, or "". */
  default String requiredVariable(McpServer server) {
    return server.variable();
  }
}
