package dev.tenon.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpServerSession;
import io.modelcontextprotocol.spec.McpServerTransport;
import io.modelcontextprotocol.spec.McpServerTransportProvider;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Carries the MCP SDK's session over standard input and output. Unlike the SDK's own transport, it
 * keeps running after an invalid line, answers requests that arrive before {@code initialize}, and
 * lets a client cancel a call.
 */
final class McpStdioTransport implements McpServerTransportProvider {
  /**
   * The key in a call's {@code _meta} that the call's handler uses to find its {@link
   * InterruptFlag}.
   */
  static final String CALL = "dev.tenon/call";

  private static final Set<String> METHODS =
      Set.of("initialize", "ping", "tools/list", "tools/call", "logging/setLevel");

  private final McpJsonMapper mapper;
  private final PrintStream out;
  private final Map<String, InterruptFlag> calls = new ConcurrentHashMap<>();
  private @Nullable McpServerSession session;
  private volatile boolean initialized;

  McpStdioTransport(McpJsonMapper mapper, PrintStream out) {
    this.mapper = mapper;
    this.out = out;
  }

  InterruptFlag interruptionOf(String call) {
    return calls.getOrDefault(call, new InterruptFlag());
  }

  /** Serves until the input has ended and all running calls have finished, or until interrupted. */
  void serve(InputStream in, InterruptFlag process) {
    var reading =
        BackgroundThreads.start(
            () -> {
              new BufferedReader(new InputStreamReader(in, UTF_8))
                  .lines()
                  .filter(line -> !line.isBlank())
                  .forEach(this::receive);
              return true;
            });
    while (!(reading.isDone() || process.isRequested()) || !calls.isEmpty()) {
      if (process.isRequested()) {
        calls.values().forEach(InterruptFlag::request);
      }
      InterruptFlag.sleep(50);
    }
  }

  private void receive(String line) {
    Json message = Json.parse(line).orElse(null);
    if (message == null) {
      sendError(Json.NULL, -32700, "This is not a JSON object");
      return;
    }
    String method = message.string("method");
    Object id = message.raw("id");
    if (id == null && method.equals("notifications/cancelled")) {
      interruptionOf(String.valueOf(message.object("params").raw("requestId"))).request();
    } else if (id == null || method.isEmpty()) {
      // Ignore responses and other notifications, because Tenon never sends a
      // request to the client.
      return;
    } else if (!METHODS.contains(method)) {
      sendError(id, -32601, "Method not found: " + method);
    } else if (method.equals("ping")) {
      write(new Json().put("jsonrpc", "2.0").put("id", id).put("result", new Json()).toString());
    } else if (!initialized && !method.equals("initialize")) {
      sendError(id, -32600, "Send initialize first");
    } else {
      handle(id, method, message);
    }
  }

  private void handle(Object id, String method, Json message) {
    McpServerSession open = requireNonNull(session);
    Json params = message.object("params");
    message.put("params", params.put("_meta", params.object("_meta").put(CALL, id.toString())));
    Runnable answer =
        () -> {
          try {
            open.handle(McpSchema.deserializeJsonRpcMessage(mapper, message.toString())).block();
          } catch (IOException | RuntimeException e) {
            sendError(id, -32602, "Invalid request: " + e.getMessage());
          } finally {
            calls.remove(id.toString());
          }
        };
    if (method.equals("initialize")) {
      answer.run();
      if (initialized) {
        // Send this notification on the client's behalf. The session blocks all calls until it
        // arrives, and some clients never send it.
        open.handle(new McpSchema.JSONRPCNotification("notifications/initialized")).block();
      }
    } else {
      calls.put(id.toString(), new InterruptFlag());
      BackgroundThreads.detach(answer);
    }
  }

  private void sendError(Object id, int code, String text) {
    write(
        new Json()
            .put("jsonrpc", "2.0")
            .put("id", id)
            .put("error", new Json().put("code", code).put("message", text))
            .toString());
  }

  private synchronized void write(String line) {
    out.print(line + "\n");
    out.flush();
  }

  @Override
  public void setSessionFactory(McpServerSession.Factory factory) {
    session =
        factory.create(
            new McpServerTransport() {
              @Override
              public Mono<Void> sendMessage(McpSchema.JSONRPCMessage message) {
                return Mono.fromRunnable(
                    () -> {
                      if (message instanceof McpSchema.JSONRPCResponse response
                          && response.result() instanceof McpSchema.InitializeResult) {
                        initialized = true;
                      }
                      // A cancelled call gets no response.
                      if (!(message instanceof McpSchema.JSONRPCResponse response
                          && interruptionOf(String.valueOf(response.id())).isRequested())) {
                        write(FileOperations.unchecked(() -> mapper.writeValueAsString(message)));
                      }
                    });
              }

              @Override
              public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
                return mapper.convertValue(data, type);
              }

              @Override
              public Mono<Void> closeGracefully() {
                return Mono.empty();
              }
            });
  }

  @Override
  public Mono<Void> notifyClients(String method, Object params) {
    return session == null ? Mono.empty() : session.sendNotification(method, params);
  }

  @Override
  public Mono<Void> closeGracefully() {
    return Mono.empty();
  }
}
