package dev.tenon.setup.agentfiles;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.config.McpServerDefinition;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.StoredAs;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An MCP server that {@code init} can set up.
 *
 * @param target a command line, or the address of a hosted server
 * @param variable the user's environment variable that holds its secret, or ""
 * @param readsAs the name under which a local server expects that variable
 */
@StoredAs("McpServer")
public record McpServer(String name, String about, String target, String variable, String readsAs) {
  public static final McpServer TENON =
      new McpServer("tenon", "plans and runs, from inside the agent", "tenon mcp", "", "");
  public static final McpServer GITHUB =
      new McpServer(
          "github",
          "issues and pull requests",
          "https://api.githubcopilot.com/mcp/",
          "GITHUB_TOKEN",
          "");
  public static final McpServer POSTGRES =
      new McpServer(
          "postgres",
          "schema and queries, with all of the account's rights",
          "npx -y @bytebase/dbhub --transport stdio",
          "DATABASE_URL",
          "DSN");
  public static final McpServer PLAYWRIGHT =
      new McpServer("playwright", "a browser", "npx -y @playwright/mcp@latest", "", "");
  public static final McpServer FILESYSTEM =
      new McpServer(
          "filesystem",
          "more file tools",
          "npx -y @modelcontextprotocol/server-filesystem .",
          "",
          "");
  public static final List<McpServer> ALL =
      List.of(TENON, GITHUB, POSTGRES, PLAYWRIGHT, FILESYSTEM);

  public static Optional<McpServer> find(String name) {
    return ALL.stream().filter(server -> server.name.equalsIgnoreCase(name)).findFirst();
  }

  public static McpServer named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    ErrorCode.USAGE,
                    "Tenon knows no MCP server named " + name,
                    "use `none`, or any of "
                        + ALL.stream().map(McpServer::name).collect(joining(", "))));
  }

  McpServerDefinition definition() {
    return isHosted()
        ? new McpServerDefinition(name, List.of(), Map.of(), target, variable, false)
        : new McpServerDefinition(
            name,
            commandLine(),
            variable.isEmpty() ? Map.of() : Map.of(readsAs, variable),
            "",
            "",
            false);
  }

  boolean isHosted() {
    return target.startsWith("https://");
  }

  List<String> commandLine() {
    return List.of(target.split(" "));
  }

  public String program() {
    return commandLine().get(0);
  }

  public List<String> arguments() {
    return commandLine().subList(1, commandLine().size());
  }
}
