package dev.tenon.agent;

import dev.tenon.project.config.McpServerDefinition;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.Json;
import dev.tenon.system.process.ShellJob;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Claude Code, in print mode. */
final class ClaudeCodeAdapter implements AgentAdapter {
  private static final String ONLY_GIVEN_SERVERS = "--strict-mcp-config";
  private static final String REPLY_TOOL = "StructuredOutput";
  // Claude Code renews an expired token after a 401, so the first ones are no failure yet.
  private static final int MAX_LOGIN_RETRIES = 3;
  private static final long LONGEST_PAUSE_MILLIS = 60_000;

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
    var arguments =
        new ArrayList<>(
            List.of(
                ("-p --input-format stream-json --output-format stream-json --verbose " + access)
                    .split(" ")));
    // Without this flag, Claude Code starts the servers in the project's .mcp.json unasked.
    arguments.add(ONLY_GIVEN_SERVERS);
    if (call.access() != Agent.Access.WORK) {
      // Print mode never asks for trust, so the project's settings would run their hooks unasked.
      // Leaving them out also drops CLAUDE.md, which the added directory brings back.
      arguments.addAll(
          List.of(
              "--add-dir",
              call.directory().toString(),
              "--setting-sources",
              "user",
              "--no-session-persistence"));
      variables.put("CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD", "1");
    }
    if (call.options().schema() != null) {
      arguments.addAll(List.of("--json-schema", call.options().schema().toString()));
    }
    if (setting.costLimit() != null) {
      // Claude Code accepts only an amount above zero.
      arguments.addAll(
          List.of(
              "--max-budget-usd",
              String.format(Locale.ROOT, "%.6f", Math.max(1e-6, setting.costLimit()))));
    }
    return arguments;
  }

  // With client_composed, Claude Code expands no @file and runs no /command in the prompt.
  @Override
  public String input(Agent.Call call, Agent.CallSettings setting) {
    String prompt =
        call.options().schema() == null
            ? call.prompt()
            : call.prompt()
                + "\nGive the JSON object to the "
                + REPLY_TOOL
                + " tool. Do not also write it as text.\n";
    return new Json()
            .put("type", "user")
            .put("client_composed", true)
            .put("message", new Json().put("role", "user").put("content", prompt))
        + "\n";
  }

  @Override
  public List<String> commandTimeoutVariables() {
    return List.of("BASH_DEFAULT_TIMEOUT_MS");
  }

  // Where a company manages the MCP servers, Claude Code ignores the project's anyway.
  @Override
  public Optional<String> refusedFlag(ShellJob.Result result) {
    return Optional.of(ONLY_GIVEN_SERVERS)
        .filter(flag -> result.output().contains("cannot use " + flag));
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
  public void readEvent(Json event, AgentReplyCollector transcript) {
    switch (event.string("type")) {
      case "assistant" -> {
        // A subagent's error is only a tool result for the main agent.
        if (!event.has("parent_tool_use_id")) {
          transcript.recordErrorKind(errorKind(event));
          if (event.has("api_error_status")) {
            transcript.recordFailedRequest();
          }
        }
        message(event.object("message"), transcript);
      }
      case "rate_limit_event" -> {
        Json limit = event.object("rate_limit_info");
        transcript.recordLimitReset(
            limit.string("status").equals("rejected") && limit.has("resetsAt")
                ? Instant.ofEpochSecond(limit.number("resetsAt"))
                : null);
      }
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

  private static void message(Json message, AgentReplyCollector transcript) {
    transcript.working(true);
    for (Json block : message.objects("content")) {
      if (block.string("name").equals(REPLY_TOOL)) {
        transcript.recordMessage(block.object("input").toString());
      } else if (block.string("type").equals("tool_use")) {
        transcript.recordToolCall(block.string("name"), block.object("input"));
      } else {
        transcript.recordMessage(block.string("text"));
      }
    }
  }

  private static AgentServiceFailure.@Nullable Kind errorKind(Json event) {
    return switch (event.string("error")) {
      case "authentication_failed", "cloud_credential_error" -> AgentServiceFailure.Kind.LOGIN;
      case "billing_error" -> AgentServiceFailure.Kind.NO_CREDIT;
      case "rate_limit" -> AgentServiceFailure.Kind.LIMIT;
      case "overloaded", "server_error" -> AgentServiceFailure.Kind.OUTAGE;
      case "model_not_found", "oauth_org_not_allowed", "account_on_hold", "verification_required" ->
          AgentServiceFailure.Kind.REFUSED;
      // An unknown error with no HTTP status is a reply that broke off or never came.
      case "unknown" ->
          event.has("api_error_status") || event.has("error_status")
              ? null
              : AgentServiceFailure.Kind.OUTAGE;
      default -> null;
    };
  }

  private static void retrying(Json event, AgentReplyCollector transcript) {
    int status = (int) event.number("error_status");
    String cause = status == 0 ? "a connection error" : "status " + status;
    transcript.recordErrorKind(errorKind(event));
    int retries = transcript.recordRetry("retrying after " + cause);
    long pause = event.number("retry_delay_ms");
    // Tenon takes over a long wait, so that it can use the fallback and no time limit runs out.
    if (pause > LONGEST_PAUSE_MILLIS || (status == 401 && retries >= MAX_LOGIN_RETRIES)) {
      Json limit = event.object("usage_limit");
      transcript.recordLimitReset(
          limit.has("resets_at")
              ? Instant.ofEpochSecond(limit.number("resets_at"))
              : Instant.now().plusMillis(pause));
      transcript.recordFailure(status, "the request failed with " + cause);
      transcript.giveUp();
    }
  }

  private static void result(Json event, AgentReplyCollector transcript) {
    transcript.conversation().recordId(event.string("session_id"));
    transcript.addUsage(usage(event, transcript.conversation()));
    event
        .objects("permission_denials")
        .forEach(
            denied ->
                transcript.recordNote("it was refused the tool " + denied.string("tool_name")));
    String subtype = event.string("subtype");
    boolean overBudget = subtype.equals("error_max_budget_usd");
    if (!event.flag("is_error")) {
      // The subtype is "success" even after a failure, so is_error decides.
      transcript.recordMessage(
          event.has("structured_output")
              ? event.object("structured_output").toString()
              : event.string("result"));
    } else if (subtype.equals("error_max_structured_output_retries")
        || (overBudget && event.string("stop_reason").equals("end_turn"))) {
      // The last message is a whole reply, which Tenon checks itself.
      transcript.ignoreExitCode();
    } else {
      if (overBudget) {
        transcript.recordErrorKind(AgentServiceFailure.Kind.OVER_BUDGET);
      } else if (event.string("terminal_reason").equals("prompt_too_long")) {
        transcript.recordErrorKind(AgentServiceFailure.Kind.CONTEXT_FULL);
      }
      transcript.recordFailure(
          (int) event.number("api_error_status"),
          event.has("result")
              ? event.string("result")
              : subtype + " " + String.join("; ", event.strings("errors")));
    }
    transcript.setCompleted(true);
  }

  /**
   * Returns what was spent since the conversation's last result. The cost and {@code modelUsage}
   * are totals for the whole conversation, subagents included.
   */
  private static TokenUsage usage(Json event, ResumableAgentSession conversation) {
    Json models = event.object("modelUsage");
    double cost = event.decimal("total_cost_usd");
    if (!models.names().isEmpty()) {
      TokenUsage total = TokenUsage.NONE;
      for (String name : models.names()) {
        Json model = models.object(name);
        total =
            total.plus(
                tokens(
                    model.number("inputTokens") + model.number("cacheCreationInputTokens"),
                    model.number("cacheReadInputTokens"),
                    model.number("outputTokens")));
      }
      return conversation.recordTotal(total.withCost(cost));
    }
    // Older versions report only the tokens of the main agent's last turn.
    Json usage = event.object("usage");
    TokenUsage turn =
        event.has("usage")
            ? tokens(
                usage.number("input_tokens") + usage.number("cache_creation_input_tokens"),
                usage.number("cache_read_input_tokens"),
                usage.number("output_tokens"))
            : TokenUsage.UNKNOWN;
    if (!event.has("total_cost_usd")) {
      return turn;
    }
    // A crash reports a cost of zero, which must not replace the conversation's total.
    return turn.withCost(
        cost == 0 ? 0 : conversation.recordTotal(TokenUsage.NONE.withCost(cost)).cost());
  }

  private static TokenUsage tokens(long uncached, long cached, long output) {
    return TokenUsage.of(uncached + cached, output, cached);
  }

  @Override
  public void addMcpServers(
      List<McpServerDefinition> servers,
      List<String> arguments,
      Map<String, String> variables,
      EnvironmentVariables environment) {
    arguments.add(
        "--mcp-config=" + McpServerEntries.addTo(new Json(), servers, AgentFileLayout.CLAUDE));
    servers.forEach(server -> arguments.add("--allowedTools=mcp__" + server.name()));
  }
}
