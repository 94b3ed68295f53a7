package dev.tenon.verification.hook;

import dev.tenon.system.Json;
import dev.tenon.system.TenonException;
import org.jspecify.annotations.Nullable;

/**
 * The stop hook's answer, in the format that Claude Code, Codex and Gemini CLI share.
 *
 * @param forAgent the prompt with which the agent must continue, or null if it may stop
 * @param forUser a message that the agent's program shows to the user, or null
 */
public record StopHookReply(@Nullable String forAgent, @Nullable String forUser) {
  static final StopHookReply SILENT = new StopHookReply(null, null);

  /** Lets the agent stop after a fault of the hook itself, which the agent could not repair. */
  public static StopHookReply afterFault(TenonException fault) {
    return new StopHookReply(
        null, "Tenon could not check the uncommitted changes: " + fault.explanation());
  }

  /** Codex rejects an answer that has any field it does not know. */
  public Json json() {
    return new Json()
        .put("decision", forAgent == null ? null : "block")
        .put("reason", forAgent)
        .put("systemMessage", forUser);
  }
}
