package dev.tenon.project.config;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.SafeNames;
import dev.tenon.text.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An MCP server that agents can use. It has either a command or an address.
 *
 * @param commandLine the program and its arguments, or nothing for a server with an address
 * @param variables maps each variable that the server reads to the user's variable that supplies it
 * @param url the address, or ""
 * @param keyVariable the variable that holds the bearer token for that address, or ""
 * @param fromUserConfig whether only the user's own config defines it, so that it needs no approval
 */
public record McpServerDefinition(
    String name,
    List<String> commandLine,
    Map<String, String> variables,
    String url,
    String keyVariable,
    boolean fromUserConfig) {
  private static final String VARIABLE = "[A-Z_][A-Z0-9_]*";

  static List<McpServerDefinition> readAll(Yaml servers) {
    // An entry that names no server is skipped. With `NAME: {}`, a project turns off a server of
    // the user's.
    return servers.keys().stream()
        .map(name -> read(name, servers))
        .filter(server -> server.isRemote() || !server.commandLine.isEmpty())
        .toList();
  }

  private static McpServerDefinition read(String name, Yaml servers) {
    // The name becomes part of tool names and of the agents' own settings.
    if (!name.matches("[A-Za-z][A-Za-z0-9-]*")) {
      throw servers.invalid(
          name,
          "`" + name + "` is not a valid name for an MCP server",
          "use letters, digits and hyphens, and begin with a letter");
    }
    // A project's entry replaces the user's. If they were merged, the user's key could go to the
    // project's address.
    Yaml merged = servers.section(name);
    Yaml yaml = servers.inherits(name) ? merged : servers.ownSection(name);
    Optional<String> command = yaml.string("command");
    List<String> arguments = yaml.strings("args");
    String url =
        yaml.value(
                "url",
                "an address that starts with http:// or https://, with no password in it",
                text -> Optional.of(text).filter(address -> address.matches("https?://[^\\s@]+")))
            .orElse("");
    String key = yaml.string("key").orElse("");
    List<String> passed = yaml.strings("env");
    if (command.isPresent() && !url.isEmpty()) {
      throw servers.invalid(
          name,
          "the MCP server `" + name + "` has both a `command` and a `url`",
          "keep one of them");
    }
    // The value is not repeated in the message, since it may be the secret itself.
    if (!passed.stream().allMatch(variable -> variable.matches("(?i)" + VARIABLE))
        || !(key.isEmpty() || key.matches(VARIABLE))) {
      throw yaml.invalid(
          key.isEmpty() ? "env" : "key",
          "`env` and `key` take names of environment variables, because secrets are never read from files",
          "write a name such as DOCS_API_KEY, and export the value under that name");
    }
    if (command
        .filter(text -> text.matches("[^\\s/\\\\]*(?:\\s.*)?") && !text.matches("\\S+"))
        .isPresent()) {
      throw yaml.invalid(
          "command",
          "`command` must be only the program",
          "write its arguments under `args`, as in `{ command: npx, args: [-y, some-server] }`");
    }
    var variables = new LinkedHashMap<String, String>();
    passed.forEach(variable -> variables.put(variable, variable));
    return new McpServerDefinition(
        name,
        command.isEmpty()
            ? List.of()
            : Stream.concat(command.stream(), arguments.stream()).toList(),
        variables,
        url,
        key,
        servers.inherits(name));
  }

  public boolean isRemote() {
    return !url.isEmpty();
  }

  public String program() {
    return commandLine.get(0);
  }

  public List<String> arguments() {
    return commandLine.subList(1, commandLine.size());
  }

  /**
   * Returns all that the user approves: what is started or contacted, and which variables it gets.
   */
  public String describe() {
    return isRemote()
        ? "connect to " + url + (keyVariable.isEmpty() ? "" : " with the key in " + keyVariable)
        : commandLine.stream().map(SafeNames::shellQuote).collect(joining(" "))
            + (variables.isEmpty() ? "" : " (with " + String.join(", ", variables.values()) + ")");
  }
}
