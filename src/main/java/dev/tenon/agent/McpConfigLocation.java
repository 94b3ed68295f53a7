package dev.tenon.agent;

/**
 * A file in which a {@link AgentFileLayout} keeps a project's MCP servers, under a key.
 *
 * @param reference how the agent is told to read an environment variable, whose name is {@code %s}
 * @param caveat what the user has to know once a server is in it, or ""
 */
public record McpConfigLocation(
    String path, String key, String reference, Dialect dialect, String caveat) {
  /** The shape of an entry. All but {@code TOML} are JSON. */
  public enum Dialect {
    PLAIN,
    TYPED,
    GEMINI,
    OPENCODE,
    TOML
  }

  McpConfigLocation(String path, String key, String reference, Dialect dialect) {
    this(path, key, reference, dialect, "");
  }
}
