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
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.googleai.GoogleAiGeminiChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.model.output.FinishReason;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Environment;
import dev.tenon.system.Interruption;
import dev.tenon.system.ProxySettings;
import dev.tenon.system.TenonException;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One request to a model, through LangChain4j. Only this class loads that library. */
record ModelChat(
    Environment environment,
    ApiAgent agent,
    String key,
    String model,
    Duration timeout,
    Interruption interruption) {
  record Answer(String text, boolean cutOff, TokenUsage usage) {}

  /** The request failed: the service returned an error, or could not be reached. */
  static final class RequestFailedException extends RuntimeException {
    final int status;

    RequestFailedException(int status, String message) {
      super(message);
      this.status = status;
    }
  }

  Answer ask(String prompt, int maxTokens) {
    ChatResponse response;
    try {
      response = model(maxTokens).chat(UserMessage.from(prompt));
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof RequestFailedException || cause instanceof TenonException) {
          throw (RuntimeException) cause;
        }
      }
      throw new RequestFailedException(404, agent.url() + " did not answer as a model API does");
    }
    return new Answer(
        requireNonNullElse(response.aiMessage().text(), ""),
        response.finishReason() == FinishReason.LENGTH,
        usage(response.tokenUsage()));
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
  private ChatModel model(int maxTokens) {
    var http = new Http();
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
                .maxRetries(0);
        yield (agent.usesVendorUrl()
                ? builder.maxCompletionTokens(maxTokens)
                : builder.maxTokens(maxTokens))
            .build();
      }
    };
  }

  /** Replaces the library's HTTP client, which drops Retry-After and cannot be interrupted. */
  private final class Http implements HttpClientBuilder, HttpClient {
    @Override
    public SuccessfulHttpResponse execute(HttpRequest request) {
      URI address = URI.create(request.url());
      Optional<ProxySettings> proxy = ProxySettings.of(environment, address);
      var sent =
          java.net.http.HttpRequest.newBuilder(address)
              .method(request.method().name(), BodyPublishers.ofString(request.body()));
      request
          .headers()
          .forEach((name, values) -> values.forEach(value -> sent.header(name, value)));
      var client =
          java.net.http.HttpClient.newBuilder()
              .version(java.net.http.HttpClient.Version.HTTP_1_1)
              .connectTimeout(connectTimeout());
      proxy.ifPresent(settings -> settings.applyTo(client));
      proxy.ifPresent(settings -> settings.authorize(sent));
      CompletableFuture<HttpResponse<String>> pending =
          client.build().sendAsync(sent.build(), HttpResponse.BodyHandlers.ofString());
      HttpResponse<String> response;
      try {
        response = BackgroundThreads.join(pending, interruption, timeout);
      } catch (CompletionException e) {
        throw new RequestFailedException(
            503,
            agent.url()
                + (e.getCause() instanceof HttpTimeoutException
                        || e.getCause() instanceof TimeoutException
                    ? " gave no answer in time"
                    : " cannot be reached")
                + (proxy.isPresent() ? " through the proxy" : ""));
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
      return SuccessfulHttpResponse.builder()
          .statusCode(response.statusCode())
          .headers(response.headers().map())
          .body(response.body())
          .build();
    }

    @Override
    public void execute(
        HttpRequest request, ServerSentEventParser parser, ServerSentEventListener listener) {
      throw new UnsupportedOperationException("Tenon asks for no streams");
    }

    @Override
    public Duration connectTimeout() {
      return Duration.ofSeconds(20);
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
