package dev.tenon.flow;

import dev.tenon.system.Json;
import java.util.List;
import java.util.Locale;

/**
 * A request that a flow hands to its caller to answer.
 *
 * @param prompt the text of the request, or "" if it is in a file
 * @param hash identifies what was asked, so that an answer is never used for a different request
 * @param details further JSON fields, such as {@code options}, {@code schema} or {@code directory}
 * @param storedPrompt the version of a question's prompt that the journal keeps
 * @param items the items of a question that is a checklist
 */
public record PendingFlowRequest(
    String key,
    Kind kind,
    String prompt,
    String hash,
    Json details,
    String storedPrompt,
    List<String> items) {
  public PendingFlowRequest(String key, Kind kind, String prompt, String hash, Json details) {
    this(key, kind, prompt, hash, details, "", List.of());
  }

  /** What kind of answer is wanted. */
  public enum Kind {
    QUESTION,
    THINK,
    WORK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Json json() {
    return new Json()
        .put("key", key)
        .put("kind", kind)
        .put("prompt", prompt.isEmpty() ? null : prompt)
        .putAll(details);
  }
}
