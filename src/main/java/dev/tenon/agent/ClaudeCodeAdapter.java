package dev.tenon.agent;

import dev.tenon.system.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Claude Code, in print mode. */
final class ClaudeCodeAdapter implements AgentAdapter {
  @Override
  public List<String> arguments(
      Agent.Call call,
      boolean fullAccess,
      Agent.CallSettings setting,
      Map<String, String> variables) {
    String access =
        switch (call.access()) {
          case READ -> "--permission-mode dontAsk --tools Read,Grep,Glob";
          case RESEARCH ->
              "--permission-mode dontAsk --tools Read,Grep,Glob,WebSearch,WebFetch --allowedTools WebSearch,WebFetch";
          case WORK ->
              fullAccess
                  ? "--dangerously-skip-permissions"
                  : "--permission-mode acceptEdits --allowedTools Bash";
        };
    // Without the last flag, Claude Code starts the servers in the project's .mcp.json unasked.
    return List.of(
        ("-p --output-format stream-json --verbose " + access + " --strict-mcp-config").split(" "));
  }

  @Override
  public boolean reportsCost() {
    return true;
  }

  @Override
  public List<String> resumeArguments(List<String> arguments, String id, Path directory) {
    return Stream.concat(arguments.stream(), Stream.of("--resume", id)).toList();
  }

  @Override
  public boolean resumesElsewhere() {
    return true;
  }

  @Override
  public void readEvent(Json event, AgentTranscript transcript) {
    switch (event.string("type")) {
      case "assistant" -> message(event.object("message"), transcript);
      case "system" -> {
        switch (event.string("subtype")) {
          case "api_retry" -> retrying(event, transcript);
          // The end of a background task can start another turn after the result.
          case "task_notification" -> transcript.working(false);
          case "init" -> {
            transcript.conversation().recordId(event.string("session_id"));
            transcript.working(true);
          }
          default -> {}
        }
      }
      case "result" -> result(event, transcript);
      default -> {}
    }
  }

  private static void message(Json message, AgentTranscript transcript) {
    transcript.working(true);
    for (Json block : message.objects("content")) {
      if (block.string("type").equals("tool_use")) {
        transcript.recordToolCall(block.string("name"), block.object("input"));
      } else {
        transcript.recordMessage(block.string("text"));
      }
    }
  }

  private static void retrying(Json event, AgentTranscript transcript) {
    if (event.number("error_status") == 401) {
      transcript.recordFailure(401, "the service answered 401");
      transcript.giveUp();
    } else {
      transcript.recordRetry(
          "retrying after "
              + (event.number("error_status") == 0
                  ? "a connection error"
                  : "status " + event.number("error_status")));
    }
  }

  private static void result(Json event, AgentTranscript transcript) {
    transcript.conversation().recordId(event.string("session_id"));
    Json usage = event.object("usage");
    long cached = usage.number("cache_read_input_tokens");
    TokenUsage tokens =
        event.has("usage")
            ? TokenUsage.of(
                usage.number("input_tokens") + usage.number("cache_creation_input_tokens") + cached,
                usage.number("output_tokens"),
                cached)
            : TokenUsage.UNKNOWN;
    // The tokens are those of this turn, but the cost is that of the whole conversation.
    TokenUsage total = TokenUsage.NONE.withCost(event.decimal("total_cost_usd"));
    transcript.addUsage(
        event.has("total_cost_usd")
            ? tokens.withCost(transcript.conversation().recordTotal(total).cost())
            : tokens);
    event
        .objects("permission_denials")
        .forEach(
            denied ->
                transcript.recordNote("it was refused the tool " + denied.string("tool_name")));
    // The event's subtype is "success" even after a failure, so is_error decides.
    if (event.flag("is_error")) {
      transcript.recordFailure(
          (int) event.number("api_error_status"),
          event.has("result")
              ? event.string("result")
              : event.string("subtype") + " " + String.join("; ", event.strings("errors")));
    } else {
      transcript.recordMessage(event.string("result"));
    }
    transcript.setCompleted(true);
  }
}
