package dev.tenon.flow;

import dev.tenon.system.Json;
import java.util.Locale;

/**
 * Something that a flow hands to its caller.
 *
 * @param hash identifies what was asked, so that an answer is never taken for another request
 * @param details {@code options}, {@code schema} or {@code directory}, and the like
 * @param stored what the journal keeps of a question's prompt
 */
public record FlowRequest(
    String key, Kind kind, String prompt, String hash, Json details, String stored) {
  public FlowRequest(String key, Kind kind, String prompt, String hash, Json details) {
    this(key, kind, prompt, hash, details, "");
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
    return new Json().put("key", key).put("kind", kind).put("prompt", prompt).putAll(details);
  }
}
