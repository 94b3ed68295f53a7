package dev.tenon.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/**
 * A model server on loopback that speaks the Anthropic, OpenAI and Gemini formats. It follows a
 * script: fail with a status so many times, call one tool, then say a text.
 */
public final class ModelStandIn implements AutoCloseable {
  private final HttpServer server;
  private volatile int extraTokens;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private volatile Function<String, Turn> script = body -> Turn.say("Done.");

  /** One reply of the model's: an error if {@code status} is set, else a tool call or a text. */
  public record Turn(
      int status, String text, String tool, Json input, boolean cutOff, Json body, int retryAfter) {
    private Turn(int status, String text, String tool, Json input, boolean cutOff) {
      this(status, text, tool, input, cutOff, new Json(), 0);
    }

    /** Answers with exactly this JSON. */
    public static Turn exactly(int status, String body) {
      return new Turn(status, "", "", new Json(), false, Json.parse(body).orElseThrow(), 0);
    }

    /** Answers 429, and asks the client to wait. */
    public static Turn limitFor(int seconds) {
      return new Turn(429, "Not now", "", new Json(), false, new Json(), seconds);
    }

    public static Turn say(String text) {
      return new Turn(200, text, "", new Json(), false);
    }

    public static Turn cutOff(String text) {
      return new Turn(200, text, "", new Json(), true);
    }

    public static Turn call(String tool, Json input) {
      return new Turn(200, "", tool, input, false);
    }

    public static Turn fail(int status, String message) {
      return new Turn(status, message, "", new Json(), false);
    }

    boolean calls() {
      return !tool.isEmpty();
    }
  }

  public ModelStandIn() {
    server =
        FileOperations.unchecked(
            () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    server.createContext("/", this::serve);
    server.setExecutor(BackgroundThreads::detach);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Each request that asked for a reply: its headers, then its body. */
  public List<String> requests() {
    return requests;
  }

  /** Reports tokens beside the usual 100 in and 20 out: cached ones, or for Gemini thoughts. */
  public void alsoBill(int tokens) {
    extraTokens = tokens;
  }

  public void follow(Function<String, Turn> newScript) {
    script = newScript;
  }

  /** Calls the tool, and once a request carries that call's result, says the text. */
  public void callThenSay(String tool, Json input, String text) {
    follow(body -> hasToolResult(body) ? Turn.say(text) : Turn.call(tool, input));
  }

  public static boolean hasToolResult(String body) {
    return body.matches(
        "(?s).*(\"tool_result\"|\"function_call_output\"|\"functionResponse\"|\"role\": ?\"tool\").*");
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    if (!exchange.getRequestMethod().equals("POST")
        || !path.matches(".*(/messages|/responses|/completions|enerateContent)")) {
      send(exchange, 404, "application/json", "{}");
      return;
    }
    requests.add(exchange.getRequestHeaders().entrySet() + "\n" + body);
    Turn turn = script.apply(body);
    if (!turn.body.names().isEmpty()) {
      send(exchange, turn.status, "application/json", turn.body.toString());
      return;
    }
    if (turn.status != 200) {
      exchange.getResponseHeaders().add("retry-after", "" + Math.max(1, turn.retryAfter));
      exchange.getResponseHeaders().add("retry-after-ms", "" + Math.max(1, turn.retryAfter * 1000));
      send(
          exchange,
          turn.status,
          "application/json",
          new Json()
              .put("type", "error")
              .put(
                  "error",
                  new Json()
                      .put("type", "error")
                      .put("code", turn.status)
                      .put("message", turn.text))
              .toString());
      return;
    }
    boolean streams = path.contains("stream") || Json.parse(body).orElseThrow().flag("stream");
    List<Json> events =
        path.endsWith("/messages")
            ? anthropic(turn, streams)
            : path.endsWith("/responses")
                ? responses(turn)
                : path.endsWith("/completions")
                    ? completions(turn, streams)
                    : List.of(gemini(turn));
    String stream =
        events.stream()
            .map(
                event ->
                    (event.has("type") ? "event: " + event.string("type") + "\n" : "")
                        + "data: "
                        + event
                        + "\n\n")
            .collect(joining());
    send(
        exchange,
        200,
        streams ? "text/event-stream" : "application/json",
        streams
            ? stream + (path.endsWith("/completions") ? "data: [DONE]\n\n" : "")
            : events.get(0).toString());
  }

  private List<Json> anthropic(Turn turn, boolean streams) {
    String stop = turn.calls() ? "tool_use" : turn.cutOff ? "max_tokens" : "end_turn";
    Json usage =
        new Json()
            .put("cache_read_input_tokens", extraTokens)
            .put("input_tokens", 100)
            .put("output_tokens", 20);
    Json message =
        typed("message")
            .put("id", "msg_" + Hashes.random(8))
            .put("role", "assistant")
            .put("model", "claude-sonnet-4-5")
            .put("content", List.of())
            .put("usage", usage);
    if (!streams) {
      return List.of(
          message
              .put("content", List.of(typed("text").put("text", turn.text)))
              .put("stop_reason", stop));
    }
    return List.of(
        typed("message_start").put("message", message),
        typed("content_block_start")
            .put("index", 0)
            .put(
                "content_block",
                turn.calls()
                    ? typed("tool_use")
                        .put("id", "toolu_" + Hashes.random(8))
                        .put("name", turn.tool)
                        .put("input", new Json())
                    : typed("text").put("text", "")),
        typed("content_block_delta")
            .put("index", 0)
            .put(
                "delta",
                turn.calls()
                    ? typed("input_json_delta").put("partial_json", turn.input.toString())
                    : typed("text_delta").put("text", turn.text)),
        typed("content_block_stop").put("index", 0),
        typed("message_delta")
            .put("delta", new Json().put("stop_reason", stop))
            .put("usage", usage),
        typed("message_stop"));
  }

  private static List<Json> responses(Turn turn) {
    Json item =
        turn.calls()
            ? typed("function_call")
                .put("call_id", "call_" + Hashes.random(8))
                // Codex puts a server's tools in a namespace, which a test writes before a dot.
                .put(
                    "namespace",
                    turn.tool.contains(".") ? turn.tool.replaceFirst("\\..*", "") : null)
                .put("name", turn.tool.replaceFirst(".*\\.", ""))
                .put("arguments", turn.input.toString())
            : typed("message")
                .put("role", "assistant")
                .put("content", List.of(typed("output_text").put("text", turn.text)));
    return List.of(
        typed("response.output_item.done").put("item", item),
        typed("response.completed")
            .put(
                "response",
                new Json()
                    .put("id", "r1")
                    .put(
                        "usage",
                        new Json()
                            .put("input_tokens", 100)
                            .put("output_tokens", 20)
                            .put("total_tokens", 120))));
  }

  private static List<Json> completions(Turn turn, boolean streams) {
    Json call =
        typed("function")
            .put("index", 0)
            .put("id", "call_" + Hashes.random(8))
            .put(
                "function",
                new Json().put("name", turn.tool).put("arguments", turn.input.toString()));
    Json message =
        new Json()
            .put("role", "assistant")
            .put(turn.calls() ? "tool_calls" : "content", turn.calls() ? List.of(call) : turn.text);
    Json choice =
        new Json()
            .put("index", 0)
            .put(streams ? "delta" : "message", message)
            .put("finish_reason", turn.calls() ? "tool_calls" : turn.cutOff ? "length" : "stop");
    return List.of(
        new Json()
            .put("id", "c1")
            .put("model", "m")
            .put("choices", List.of(choice))
            .put(
                "usage",
                new Json()
                    .put("prompt_tokens", 100)
                    .put("completion_tokens", 20)
                    .put("total_tokens", 120)));
  }

  private Json gemini(Turn turn) {
    Json part =
        turn.calls()
            ? new Json()
                .put("functionCall", new Json().put("name", turn.tool).put("args", turn.input))
            : new Json().put("text", turn.text);
    return new Json()
        .put(
            "candidates",
            List.of(
                new Json()
                    .put("finishReason", turn.cutOff ? "MAX_TOKENS" : "STOP")
                    .put("content", new Json().put("role", "model").put("parts", List.of(part)))))
        .put(
            "usageMetadata",
            new Json()
                .put("promptTokenCount", 100)
                .put("candidatesTokenCount", 20)
                .put("thoughtsTokenCount", extraTokens)
                .put("totalTokenCount", 120 + extraTokens));
  }

  private static Json typed(String type) {
    return new Json().put("type", type);
  }

  private static void send(HttpExchange exchange, int status, String type, String body)
      throws IOException {
    exchange.getResponseHeaders().add("content-type", type);
    exchange.sendResponseHeaders(status, 0);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body.getBytes(UTF_8));
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
