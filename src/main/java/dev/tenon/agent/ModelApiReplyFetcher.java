package dev.tenon.agent;

import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gets a complete reply from a model API. It condenses input that is too large, and asks again if
 * the output is cut off.
 */
final class ModelApiReplyFetcher {
  private static final int USUAL_REPLY_TOKENS = 8192;
  private static final int CHARACTERS_A_TOKEN = 3;
  private static final int MOST_SHRINKINGS = 3;
  private static final int SMALLEST_PART = 1000;
  private static final Pattern TOO_LARGE =
      Pattern.compile("(?i)too many tokens|request[ _]too[ _]large");
  // The statuses with which servers refuse a schema. Their messages have nothing in common.
  private static final Set<Integer> MAY_REFUSE_SCHEMA = Set.of(400, 404, 422, 500, 501);
  private static final Pattern MATERIAL = Pattern.compile("(?s)<material>\\n(.*?)\\n</material>");

  /** The model, or a filter in front of it, will not answer. Asking again would not help. */
  private static final class DeclinedException extends RuntimeException {
    DeclinedException(String message) {
      super(message);
    }
  }

  private final LangChainModelClient chat;
  private final AgentDefinition.Api api;
  private final Agent.CallSettings setting;
  private final int replyTokens;
  private TokenUsage usage = TokenUsage.NONE;

  ModelApiReplyFetcher(
      LangChainModelClient chat, AgentDefinition.Api api, Agent.CallSettings setting) {
    this.chat = chat;
    this.api = api;
    this.setting = setting;
    this.replyTokens =
        api.maxTokens() > 0
            ? api.maxTokens()
            : api.context() > 0
                ? Math.min(USUAL_REPLY_TOKENS, api.context() / 3)
                : USUAL_REPLY_TOKENS;
  }

  Agent.Reply reply(String prompt, @Nullable Json schema) {
    // Some servers silently truncate a long prompt, so the prompt is fitted
    // to a known window first.
    int maxCharacters =
        api.context() > 0 ? (api.context() - replyTokens) * CHARACTERS_A_TOKEN : prompt.length();
    for (int reductions = 0; ; reductions++) {
      try {
        String text =
            askWithSchemaIfAccepted(
                prompt.length() <= maxCharacters ? prompt : condense(prompt, maxCharacters),
                schema);
        return new Agent.Reply(text, "", text, null, usage);
      } catch (DeclinedException declined) {
        String reason =
            setting.project().environment().secrets().hide(String.valueOf(declined.getMessage()));
        return new Agent.Reply(
            "",
            reason,
            reason,
            AgentServiceFailure.of(AgentServiceFailure.Kind.DECLINED, reason),
            usage);
      } catch (LangChainModelClient.RequestFailedException refusal) {
        String message =
            setting.project().environment().secrets().hide(String.valueOf(refusal.getMessage()));
        if (!isTooLarge(refusal.status, message)) {
          return new Agent.Reply(
              "",
              "status " + refusal.status,
              message,
              AgentServiceFailure.of(refusal.status, message)
                  .orElse(
                      new AgentServiceFailure(
                          AgentServiceFailure.Kind.REFUSED,
                          Strings.head(Strings.oneLine(message), 400),
                          null)),
              usage);
        }
        // Only the material can be condensed, so the limit must leave room for
        // the rest of the prompt.
        int least = prompt.length() - longestMaterial(prompt).group(1).length() + SMALLEST_PART;
        if (reductions == MOST_SHRINKINGS || maxCharacters <= least) {
          throw tooLarge();
        }
        maxCharacters = Math.max(least, Math.min(maxCharacters, prompt.length()) / 2);
      }
    }
  }

  // A 429 usually asks for a wait. OpenAI also sends it for a request that is larger than the
  // account's whole allowance for a minute.
  private static boolean isTooLarge(int status, String message) {
    return status == 413
        || (status == 429
            ? message.contains("Request too large")
            : TOO_LARGE.matcher(message).find() || AgentServiceFailure.isAboutFullContext(message));
  }

  /**
   * Has the API enforce the schema. If the server or the model cannot, it asks again without, since
   * the prompt has the schema too.
   */
  private String askWithSchemaIfAccepted(String prompt, @Nullable Json schema) {
    if (schema != null) {
      try {
        String text = askUntilComplete(prompt, schema);
        // Some servers accept a schema and then return no text.
        if (!text.isBlank()) {
          return text;
        }
      } catch (LangChainModelClient.RequestFailedException refusal) {
        if (!MAY_REFUSE_SCHEMA.contains(refusal.status)
            || isTooLarge(refusal.status, String.valueOf(refusal.getMessage()))) {
          throw refusal;
        }
      }
    }
    return askUntilComplete(prompt, null);
  }

  /**
   * Asks the model. If the reply is cut off, it asks up to twice more with a doubled token limit.
   */
  private String askUntilComplete(String prompt, @Nullable Json schema) {
    LangChainModelClient.Answer answer = ask(prompt, replyTokens, schema);
    for (int limit = 2 * replyTokens; answer.cutOff() && limit <= 4 * replyTokens; limit *= 2) {
      setting
          .notes()
          .accept(
              "The model's reply was truncated, so Tenon asks again with room for "
                  + limit
                  + " tokens.");
      try {
        answer = ask(prompt, limit, schema);
      } catch (LangChainModelClient.RequestFailedException refusal) {
        if (refusal.status != 400) {
          throw refusal;
        }
        break;
      }
    }
    if (answer.cutOff()) {
      throw new LangChainModelClient.RequestFailedException(
          0, "its reply is truncated each time, so ask for less, or raise the agent's `maxTokens`");
    }
    return answer.text();
  }

  /**
   * Has the model shorten the prompt's longest material block. The block is sent in parts, so the
   * model reads all of it.
   */
  private String condense(String prompt, int maxCharacters) {
    MatchResult material = longestMaterial(prompt);
    int left = maxCharacters - (prompt.length() - material.group(1).length());
    if (left < SMALLEST_PART) {
      throw tooLarge();
    }
    List<String> parts = parts(material.group(1), maxCharacters - SMALLEST_PART / 2);
    setting
        .notes()
        .accept(
            "The input is too large for the model, which is condensing it in "
                + Strings.count(parts.size(), "part")
                + " first. Details may be lost.");
    var shorter = new ArrayList<String>();
    for (String part : parts) {
      shorter.add(
          askUntilComplete(
                  new PromptRenderer(setting.project())
                      .render(
                          "condense",
                          Map.of(
                              "part",
                              shorter.size() + 1,
                              "parts",
                              parts.size(),
                              "limit",
                              left * 4 / 5 / parts.size(),
                              "text",
                              PromptRenderer.wrapAsMaterial(part))),
                  null)
              .strip());
    }
    String result =
        prompt.substring(0, material.start())
            + PromptRenderer.wrapAsMaterial(String.join("\n\n", shorter))
            + prompt.substring(material.end());
    if (result.length() > maxCharacters) {
      throw new LangChainModelClient.RequestFailedException(413, "it is still too long");
    }
    return result;
  }

  private static List<String> parts(String text, int size) {
    var parts = new ArrayList<String>();
    for (int at = 0; at < text.length(); ) {
      int lineEnd = text.lastIndexOf('\n', at + size);
      int end =
          text.length() - at <= size
              ? text.length()
              : lineEnd > at + size / 2 ? lineEnd : at + size;
      parts.add(text.substring(at, end));
      at = end;
    }
    return parts;
  }

  private LangChainModelClient.Answer ask(String prompt, int maxTokens, @Nullable Json schema) {
    LangChainModelClient.Answer answer = chat.ask(prompt, maxTokens, schema);
    usage = usage.plus(answer.usage());
    return switch (answer.stopReason().kind()) {
      case FINISHED, CUT_OFF -> answer;
      case CONTEXT_FULL ->
          throw new LangChainModelClient.RequestFailedException(413, "the context is full");
      case DECLINED ->
          throw new DeclinedException("its reason is \"" + answer.stopReason().name() + "\"");
    };
  }

  private static MatchResult longestMaterial(String prompt) {
    return MATERIAL
        .matcher(prompt)
        .results()
        .max(Comparator.comparingInt(found -> found.group(1).length()))
        .orElseThrow(ModelApiReplyFetcher::tooLarge);
  }

  private static InputException tooLarge() {
    return new InputException(
        ErrorCode.TOO_LARGE,
        "the input is too large for the model, even when condensed",
        "give a shorter document, or choose a model with a larger context");
  }
}
