package dev.tenon.agent;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.http.client.HttpClient;
import dev.langchain4j.http.client.HttpClientBuilder;
import dev.langchain4j.http.client.HttpRequest;
import dev.langchain4j.http.client.SuccessfulHttpResponse;
import dev.langchain4j.http.client.sse.ServerSentEventListener;
import dev.langchain4j.http.client.sse.ServerSentEventParser;
import dev.langchain4j.model.anthropic.AnthropicChatModel;
import dev.langchain4j.model.anthropic.AnthropicTokenUsage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ResponseFormat;
import dev.langchain4j.model.chat.request.ResponseFormatType;
import dev.langchain4j.model.chat.request.json.JsonRawSchema;
import dev.langchain4j.model.chat.request.json.JsonSchema;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.googleai.GoogleAiGeminiChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.HttpTransport;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.TenonException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One request to a model, through LangChain4j. Only this class loads that library. */
record LangChainModelClient(
    EnvironmentVariables environment,
    ModelApiAgent agent,
    String key,
    String model,
    Duration timeout,
    InterruptFlag interruption) {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(20);

  record Answer(String text, ModelStopReason stopReason, TokenUsage usage) {
    boolean cutOff() {
      return stopReason.kind() == ModelStopReason.Kind.CUT_OFF;
    }
  }

  /** The request failed: the service returned an error, or could not be reached. */
  static final class RequestFailedException extends RuntimeException {
    final int status;

    RequestFailedException(int status, String message) {
      super(message);
      this.status = status;
    }
  }

  Answer ask(String prompt, int maxTokens, @Nullable Json schema) {
    var http = new Http();
    ChatResponse response;
    try {
      response =
          model(maxTokens, http)
              .chat(
                  ChatRequest.builder()
                      .messages(UserMessage.from(prompt))
                      .responseFormat(schema == null ? null : format(schema))
                      .build());
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof RequestFailedException || cause instanceof TenonException) {
          throw (RuntimeException) cause;
        }
      }
      // The library cannot read a response in which a filter has removed the answer.
      if (http.stopReason.kind() != ModelStopReason.Kind.FINISHED) {
        return new Answer("", http.stopReason, TokenUsage.UNKNOWN);
      }
      throw new RequestFailedException(404, agent.url() + " did not answer like a model API");
    }
    return new Answer(
        requireNonNullElse(response.aiMessage().text(), ""),
        http.stopReason,
        usage(response.tokenUsage()));
  }

  private static ResponseFormat format(Json schema) {
    return ResponseFormat.builder()
        .type(ResponseFormatType.JSON)
        .jsonSchema(
            JsonSchema.builder()
                .name("reply")
                .rootElement(JsonRawSchema.from(schema.toString()))
                .build())
        .build();
  }

  private static TokenUsage usage(dev.langchain4j.model.output.@Nullable TokenUsage tokens) {
    if (tokens == null || tokens.inputTokenCount() == null) {
      return TokenUsage.UNKNOWN;
    }
    int input = tokens.inputTokenCount();
    // Thinking tokens are billed as output, and some services show them only in the total.
    int output =
        Math.max(
            requireNonNullElse(tokens.outputTokenCount(), 0),
            requireNonNullElse(tokens.totalTokenCount(), 0) - input);
    if (tokens instanceof AnthropicTokenUsage anthropic) {
      int cached = requireNonNullElse(anthropic.cacheReadInputTokens(), 0);
      return TokenUsage.of(
          (long) input + cached + requireNonNullElse(anthropic.cacheCreationInputTokens(), 0),
          output,
          cached);
    }
    return TokenUsage.of(input, output, 0);
  }

  // The library's retries are turned off, because AgentDispatcher does the waiting and retrying.
  private ChatModel model(int maxTokens, Http http) {
    return switch (agent.provider()) {
      case ANTHROPIC ->
          AnthropicChatModel.builder()
              .httpClientBuilder(http)
              .baseUrl(agent.url())
              .apiKey(key)
              .modelName(model)
              .maxTokens(maxTokens)
              .maxRetries(0)
              .build();
      case GEMINI ->
          GoogleAiGeminiChatModel.builder()
              .httpClientBuilder(http)
              .baseUrl(agent.url())
              .apiKey(key)
              .modelName(model)
              .maxOutputTokens(maxTokens)
              .maxRetries(0)
              .build();
      case OPENAI -> {
        var builder =
            OpenAiChatModel.builder()
                .httpClientBuilder(http)
                .baseUrl(agent.url())
                .apiKey(key)
                .modelName(model)
                .strictJsonSchema(true)
                .maxRetries(0);
        yield (agent.usesVendorUrl()
                ? builder.maxCompletionTokens(maxTokens)
                : builder.maxTokens(maxTokens))
            .build();
      }
    };
  }

  /**
   * Sends the library's request through {@link HttpTransport}. The library's own client drops
   * Retry-After and cannot be interrupted.
   */
  private final class Http implements HttpClientBuilder, HttpClient {
    private ModelStopReason stopReason = ModelStopReason.of(new Json());

    @Override
    public SuccessfulHttpResponse execute(HttpRequest request) {
      URI address = URI.create(request.url());
      var sent =
          java.net.http.HttpRequest.newBuilder(address)
              .method(request.method().name(), BodyPublishers.ofString(request.body()));
      request
          .headers()
          .forEach((name, values) -> values.forEach(value -> sent.header(name, value)));
      var transport = new HttpTransport(environment, address, CONNECT_TIMEOUT);
      HttpResponse<String> response;
      try {
        response =
            transport.send(sent, HttpResponse.BodyHandlers.ofString(), interruption, timeout);
      } catch (IOException e) {
        throw new RequestFailedException(
            503,
            agent.url()
                + (e instanceof HttpTimeoutException
                    ? " did not answer in time"
                    : " cannot be reached")
                + (transport.usesProxy() ? " through the proxy" : ""));
      }
      if (response.statusCode() / 100 != 2) {
        throw new RequestFailedException(
            response.statusCode(),
            "status "
                + response.statusCode()
                + response
                    .headers()
                    .firstValue("retry-after")
                    .map(time -> ", retry after " + time)
                    .orElse("")
                + ": "
                + (agent.keyVariable().isEmpty()
                    ? response.body()
                    : response.body().replace(key, "[hidden]")));
      }
      stopReason = ModelStopReason.of(Json.parse(response.body()).orElseGet(Json::new));
      return SuccessfulHttpResponse.builder()
          .statusCode(response.statusCode())
          .headers(response.headers().map())
          .body(response.body())
          .build();
    }

    @Override
    public void execute(
        HttpRequest request, ServerSentEventParser parser, ServerSentEventListener listener) {
      throw new UnsupportedOperationException("Tenon does not use streaming");
    }

    @Override
    public Duration connectTimeout() {
      return CONNECT_TIMEOUT;
    }

    @Override
    public HttpClientBuilder connectTimeout(Duration ignored) {
      return this;
    }

    @Override
    public Duration readTimeout() {
      return timeout;
    }

    @Override
    public HttpClientBuilder readTimeout(Duration ignored) {
      return this;
    }

    @Override
    public HttpClient build() {
      return this;
    }
  }
}
