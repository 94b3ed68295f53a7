package dev.tenon.setup.agentfiles;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.McpConfigLocation;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The file in which an agent keeps a project's MCP servers. Every edit leaves the other bytes
 * alone.
 */
interface McpConfigFile {
  static List<McpConfigFile> of(AgentFileLayout layout) {
    return layout.servers().stream()
        .<McpConfigFile>map(
            file ->
                file.dialect() == McpConfigLocation.Dialect.TOML
                    ? new TomlMcpConfig(file.path(), file.key())
                    : new JsonMcpConfig(file.path(), file.key(), file.reference(), file.dialect()))
        .toList();
  }

  String path(Path root);

  /** The text of a file that holds nothing. */
  String blank();

  /** A server's entry as it is written. {@code file} is the name for messages, here and below. */
  Optional<String> entry(String text, String file, String server);

  /** Whether the file has to be given a key for servers first. */
  boolean lacksSection(String text, String file);

  String with(String text, String file, McpServer server);

  /** With {@code section}, the key for servers goes too if it is left empty. */
  String without(String text, String file, String server, boolean section);

  /** The variable that the user has to set for the server, or "". */
  default String variable(McpServer server) {
    return server.variable();
  }
}
