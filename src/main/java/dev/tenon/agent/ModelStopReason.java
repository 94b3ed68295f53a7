package dev.tenon.agent;

import dev.tenon.system.Json;
import java.util.stream.Stream;

/**
 * Why a model API ended its reply. It is read from the response itself, because LangChain4j does
 * not tell a refusal or a full context from other endings.
 *
 * @param name the service's own word for the reason
 */
record ModelStopReason(Kind kind, String name) {
  enum Kind {
    FINISHED,
    CUT_OFF,
    CONTEXT_FULL,
    DECLINED
  }

  /** Reads a response in the format of Anthropic, OpenAI or Gemini. */
  static ModelStopReason of(Json response) {
    Json choice =
        Stream.of("choices", "candidates")
            .flatMap(name -> response.objects(name).stream())
            .findFirst()
            .orElseGet(Json::new);
    String refusal =
        choice.object("message").string("refusal")
            + response.object("promptFeedback").string("blockReason");
    if (!refusal.isEmpty()) {
      return new ModelStopReason(Kind.DECLINED, refusal);
    }
    String name =
        response.string("stop_reason")
            + choice.string("finish_reason")
            + choice.string("finishReason");
    Kind kind =
        switch (name) {
          case "max_tokens", "length", "MAX_TOKENS" -> Kind.CUT_OFF;
          case "model_context_window_exceeded" -> Kind.CONTEXT_FULL;
          case "refusal",
              "content_filter",
              "SAFETY",
              "RECITATION",
              "LANGUAGE",
              "BLOCKLIST",
              "PROHIBITED_CONTENT",
              "SPII" ->
              Kind.DECLINED;
          default -> Kind.FINISHED;
        };
    return new ModelStopReason(kind, name);
  }
}
