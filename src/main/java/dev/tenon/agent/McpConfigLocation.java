package dev.tenon.agent;

/**
 * A file in which a coding agent keeps a project's MCP servers.
 *
 * @param key the key under which the servers are listed
 * @param reference the syntax for referring to an environment variable, with {@code %s} for its
 *     name
 * @param caveat what the user must be told after a server is added to the file, or ""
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
