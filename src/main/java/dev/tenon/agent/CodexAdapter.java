package dev.tenon.agent;

import dev.tenon.project.config.McpServerDefinition;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.Json;
import dev.tenon.system.PackageCaches;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Codex, through {@code codex exec}. Codex's own sandbox enforces the access level. */
final class CodexAdapter implements AgentAdapter {
  @Override
  public List<String> arguments(
      Agent.Call call,
      boolean fullAccess,
      Agent.CallSettings setting,
      Map<String, String> variables) {
    String access =
        switch (call.access()) {
          case READ -> "exec -s read-only -c web_search=disabled";
          case RESEARCH -> "exec -s read-only -c web_search=live";
          case WORK -> fullAccess ? "exec -s danger-full-access" : "exec -s workspace-write";
        };
    if (call.shell().forbidsOwnSandbox()) {
      // Codex could run no command with its own sandbox on. Tenon's sandbox sets the access level.
      access = access.replaceFirst("-s \\S+", "-s danger-full-access");
    }
    var arguments = new ArrayList<>(List.of((access + " --json --skip-git-repo-check").split(" ")));
    if (call.access() != Agent.Access.WORK) {
      arguments.add("--ephemeral");
    } else {
      // Without the network, a command can neither install a package nor open a local port.
      arguments.addAll(List.of("-c", "sandbox_workspace_write.network_access=true"));
      boolean onMacOs = System.getProperty("os.name").startsWith("Mac");
      PackageCaches.find(setting.project().environment(), call.directory(), onMacOs).stream()
          .filter(Files::isDirectory)
          .forEach(cache -> arguments.addAll(List.of("--add-dir", cache.toString())));
    }
    Optional.ofNullable(call.options().schema())
        .flatMap(StrictJsonSchema::from)
        .map(schema -> AgentArgumentFileWriter.write(setting.project(), ".json", schema.toString()))
        .ifPresent(file -> arguments.addAll(List.of("--output-schema", file.toString())));
    arguments.add("-");
    return arguments;
  }

  @Override
  public List<String> resumeArguments(List<String> arguments, String id, Path directory) {
    var words = new ArrayList<>(arguments);
    words.remove("-");
    // The `resume` subcommand goes last, because it rejects most options that follow it. Without
    // -C, Codex would work in the directory where the conversation began.
    words.addAll(List.of("-C", directory.toString(), "resume", id, "-"));
    return words;
  }

  @Override
  public boolean resumesElsewhere() {
    return true;
  }

  @Override
  public void readEvent(Json event, AgentReplyCollector transcript) {
    Json item = event.object("item");
    Json usage = event.object("usage");
    switch (event.string("type") + " " + item.string("type")) {
      case "item.completed agent_message" -> transcript.recordMessage(item.string("text"));
      case "item.started command_execution" -> transcript.recordToolCall("run", item);
      case "item.started mcp_tool_call" -> transcript.recordToolCall(item.string("tool"), item);
      case "item.completed web_search" -> transcript.recordToolCall("search", item);
      case "item.completed file_change" ->
          item.objects("changes").forEach(change -> transcript.recordToolCall("edit", change));
      // An error event can be only a notice. Only turn.failed means that the call failed.
      case "error " -> notice(event.string("message"), transcript);
      case "thread.started " -> transcript.conversation().recordId(event.string("thread_id"));
      case "turn.started " -> transcript.working(true);
      case "turn.failed " -> {
        // The error has only a message, and Codex exits with 1 whatever the cause.
        transcript.recordFailedRequest();
        transcript.recordFailure(0, event.object("error").string("message"));
      }
      case "turn.completed " -> {
        // Codex reports the tokens of the whole conversation, so only the increase is counted.
        transcript.addUsage(
            event.has("usage")
                ? transcript
                    .conversation()
                    .recordTotal(
                        TokenUsage.of(
                            usage.number("input_tokens"),
                            usage.number("output_tokens"),
                            usage.number("cached_input_tokens")))
                : TokenUsage.UNKNOWN);
        transcript.setCompleted(true);
      }
      default -> {}
    }
  }

  // Without a network connection Codex would wait forever, so Tenon gives up after three retries.
  private static void notice(String message, AgentReplyCollector transcript) {
    if (transcript.recordRetry(message) >= 3 && message.contains("waiting for network")) {
      transcript.recordFailure(503, message);
      transcript.giveUp();
    }
  }

  @Override
  public void addMcpServers(
      List<McpServerDefinition> servers,
      List<String> arguments,
      Map<String, String> variables,
      EnvironmentVariables environment) {
    servers.forEach(
        server ->
            arguments.addAll(
                List.of(
                    "-c", "mcp_servers." + server.name() + "=" + McpServerEntries.toml(server))));
  }
}
