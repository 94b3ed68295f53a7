package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.project.config.McpServerDefinition;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.system.process.ProcessDialogue;
import dev.tenon.system.process.ShellJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An agent that speaks version 1 of the Agent Client Protocol on its standard streams. */
record AcpAgent(AgentDefinition definition) implements Agent {
  private static final int PROTOCOL_VERSION = 1;
  private static final int AUTHENTICATION_REQUIRED = -32000;
  private static final int METHOD_NOT_FOUND = -32601;

  @Override
  public Reply call(Call call, CallSettings setting) {
    var session = new Session(call, definition, setting);
    var talk =
        new ShellJob.Interaction(
            "",
            session,
            requireNonNullElse(setting.idle(), EventStreamAgent.DEFAULT_IDLE_TIMEOUT),
            unused -> false);
    // The agent is a server that Tenon ends after the turn, so its exit code is ignored.
    Reply reply =
        session.transcript.reply(
            call.shell()
                .run(
                    new ShellJob(
                        definition.target(), call.directory(), call.variables(), talk, call.log())),
            false);
    return session.incompatible
        ? new Reply(
            "",
            reply.failure(),
            reply.output(),
            new AgentServiceFailure(AgentServiceFailure.Kind.CANNOT_START, reply.failure(), null),
            reply.usage())
        : reply;
  }

  @Override
  public List<ApprovedCommandStore.Item> approvalItems() {
    return List.of(
        new ApprovedCommandStore.Item(
            "agent " + definition.name(),
            definition.target()
                + (definition.fullAccess() ? " (with all its restrictions lifted)" : "")));
  }

  @Override
  public String loginAdvice() {
    return "start the agent yourself once, and log in";
  }

  // The protocol has a directory parameter for resuming, but agents either ignore it or look for
  // the session only in that directory.
  @Override
  public ResumableAgentSession.ResumeSupport resumeSupport() {
    return ResumableAgentSession.ResumeSupport.IN_SAME_DIRECTORY;
  }

  /**
   * One turn with the agent, in three requests: initialize (id 1), open or resume a session (id 2),
   * and prompt (id 3).
   */
  private static final class Session implements ProcessDialogue {
    private final Call call;
    private final CallSettings setting;
    private final boolean fullAccess;
    private final List<McpServerDefinition> servers;
    private final AgentReplyCollector transcript;
    private final ResumableAgentSession conversation;
    private final AcpToolCalls toolCalls = new AcpToolCalls();
    private String messageId = "";
    private volatile boolean incompatible;
    private boolean canResume;
    private boolean prompted;

    Session(Call call, AgentDefinition definition, CallSettings setting) {
      this.call = call;
      this.setting = setting;
      this.conversation = setting.conversation();
      this.fullAccess = definition.fullAccess();
      this.servers = call.access() == Access.WORK ? definition.mcpServers() : List.of();
      this.transcript = new AgentReplyCollector(call.activity(), conversation);
    }

    @Override
    public void begin(Channel channel) {
      request(
          channel,
          1,
          "initialize",
          new Json()
              .put("protocolVersion", PROTOCOL_VERSION)
              .put("clientCapabilities", new Json())
              .put(
                  "clientInfo",
                  new Json()
                      .put("name", "tenon")
                      .put(
                          "version",
                          requireNonNullElse(
                              Agent.class.getPackage().getImplementationVersion(), "unpackaged"))));
    }

    @Override
    public String onLine(String line, Channel channel) {
      return transcript.processLine(
          line,
          (message, unused) -> {
            if (message.string("method").equals("session/update")) {
              update(message.object("params").object("update"));
            } else if (message.has("method") && message.has("id")) {
              answer(message, channel);
            } else if (message.has("error")) {
              Json error = message.object("error");
              String text =
                  error.string("message") + (error.has("data") ? " " + error.raw("data") : "");
              // During a turn, JSON-RPC libraries also use this code for any error of the server.
              transcript.recordFailure(
                  error.number("code") == AUTHENTICATION_REQUIRED
                          && (!prompted || text.matches("(?is).*(auth|key|log ?in).*"))
                      ? 401
                      : (int) error.number("code"),
                  text);
              channel.terminate();
            } else {
              proceed(message.number("id"), message.object("result"), channel);
            }
          });
    }

    private void proceed(long answered, Json result, Channel channel) {
      if (answered == 1
          && result.has("protocolVersion")
          && result.number("protocolVersion") != PROTOCOL_VERSION) {
        incompatible = true;
        transcript.recordFailure(
            0,
            "it speaks version "
                + result.raw("protocolVersion")
                + " of the Agent Client Protocol, and Tenon speaks version "
                + PROTOCOL_VERSION);
        channel.terminate();
      } else if (answered == 1) {
        open(result.object("agentCapabilities"), channel);
      } else if (answered == 2) {
        String id = conversation.resumedId().orElse(result.string("sessionId"));
        if (canResume) {
          conversation.recordId(id);
        }
        prompted = true;
        Json text =
            new Json()
                .put("type", "text")
                .put("text", PromptEscaper.escapePaths(call.prompt(), call.directory()));
        request(
            channel,
            3,
            "session/prompt",
            new Json().put("sessionId", id).put("prompt", List.of(text)));
      } else if (answered == 3) {
        transcript.addUsage(
            result.has("usage") ? tokens(result.object("usage")) : TokenUsage.UNKNOWN);
        if (!result.string("stopReason").equals("end_turn")) {
          transcript.recordFailure(0, "it stopped with the reason " + result.string("stopReason"));
        }
        transcript.setCompleted(true);
        channel.terminate();
      }
    }

    /**
     * Reads the tokens of a turn. The protocol leaves open whether {@code inputTokens} includes the
     * cached ones. Gemini CLI includes them and OpenCode does not, which shows in the total.
     */
    private static TokenUsage tokens(Json usage) {
      long input = usage.number("inputTokens");
      long output = usage.number("outputTokens");
      long cached = usage.number("cachedReadTokens");
      boolean includesCache = usage.number("totalTokens") == input + output;
      return TokenUsage.of(
          includesCache ? input : input + cached + usage.number("cachedWriteTokens"),
          output + usage.number("thoughtTokens"),
          cached);
    }

    private void open(Json capabilities, Channel channel) {
      boolean withoutReplay = capabilities.object("sessionCapabilities").has("resume");
      canResume = withoutReplay || capabilities.flag("loadSession");
      Json params =
          new Json().put("cwd", call.directory()).put("mcpServers", mcpServers(capabilities));
      Optional<String> id = conversation.resumedId();
      if (id.isEmpty()) {
        request(channel, 2, "session/new", params);
      } else if (canResume) {
        request(
            channel,
            2,
            withoutReplay ? "session/resume" : "session/load",
            params.put("sessionId", id.get()));
      } else {
        transcript.recordFailure(0, "it no longer supports resuming a session");
        channel.terminate();
      }
    }

    private List<Json> mcpServers(Json capabilities) {
      var entries = new ArrayList<Json>();
      for (McpServerDefinition server : servers) {
        if (server.isRemote() && !capabilities.object("mcpCapabilities").flag("http")) {
          setting
              .notes()
              .accept(
                  "The agent cannot use an MCP server with a `url`, so it works without "
                      + server.name()
                      + ".");
        } else {
          entries.add(
              McpServerEntries.acp(server, setting.project().environment(), call.directory()));
        }
      }
      return entries;
    }

    private void update(Json update) {
      if (!prompted) {
        // Loading a session replays its old messages, which are not part of this reply.
        return;
      }
      switch (update.string("sessionUpdate")) {
        case "agent_message_chunk" -> {
          // A change of id starts a new message, whose first line must not join the last one's end.
          String id = update.string("messageId");
          boolean isNew = !id.isEmpty() && !messageId.isEmpty() && !id.equals(messageId);
          messageId = id.isEmpty() ? messageId : id;
          transcript.appendToMessage((isNew ? "\n" : "") + update.object("content").string("text"));
        }
        case "tool_call" -> {
          messageId = "";
          transcript.recordToolCall(
              toolCalls.update(update).string("title"), update.object("rawInput"));
        }
        // Some agents say what a tool call is about only in a later update.
        case "tool_call_update" ->
            transcript.recordToolInput(
                toolCalls.update(update).string("kind"), update.object("rawInput"));
        case "usage_update" -> {
          Json spent = update.object("cost");
          if (spent.string("currency").equals("USD") && spent.decimal("amount") > 0) {
            // The agent reports the cost of the whole session, so only the increase is counted.
            TokenUsage more =
                conversation.recordTotal(TokenUsage.NONE.withCost(spent.decimal("amount")));
            // It is added at once, because the turn may fail or time out.
            transcript.addUsage(TokenUsage.UNKNOWN.withCost(more.cost()));
          }
        }
        default -> {}
      }
    }

    private void answer(Json request, Channel channel) {
      Json response = new Json().put("jsonrpc", "2.0").put("id", request.raw("id"));
      if (!request.string("method").equals("session/request_permission")) {
        channel.send(
            response.put(
                    "error",
                    new Json().put("code", METHOD_NOT_FOUND).put("message", "Method not found"))
                + "\n");
        return;
      }
      Json tool = toolCalls.update(request.object("params").object("toolCall"));
      // The "always" options are never chosen, because the agent would remember the
      // choice after this attempt.
      Optional<Json> allowed = option(request, "allow_once").filter(unused -> allows(tool));
      if (allowed.isEmpty()) {
        transcript.recordNote("it was refused: " + tool.string("title"));
      }
      Json outcome =
          allowed
              .or(() -> option(request, "reject_once"))
              .map(
                  option ->
                      new Json()
                          .put("outcome", "selected")
                          .put("optionId", option.string("optionId")))
              .orElseGet(() -> new Json().put("outcome", "cancelled"));
      channel.send(response.put("result", new Json().put("outcome", outcome)) + "\n");
    }

    private static Optional<Json> option(Json request, String kind) {
      return request.object("params").objects("options").stream()
          .filter(option -> option.string("kind").equals(kind))
          .findFirst();
    }

    private boolean allows(Json tool) {
      String kind = tool.string("kind");
      boolean inside =
          AcpToolCalls.paths(tool).stream()
              .allMatch(
                  path ->
                      FileOperations.realPath(call.directory().resolve(path))
                          .startsWith(FileOperations.realPath(call.directory())));
      boolean reads = inside && Set.of("read", "search", "think").contains(kind);
      return switch (call.access()) {
        case READ -> reads;
        case RESEARCH -> reads || kind.equals("fetch");
        case WORK -> fullAccess || (inside && !kind.equals("switch_mode"));
      };
    }

    private static void request(Channel channel, int id, String method, Json params) {
      channel.send(
          new Json().put("jsonrpc", "2.0").put("id", id).put("method", method).put("params", params)
              + "\n");
    }
  }
}
