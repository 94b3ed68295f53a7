package dev.tenon.flow;

import java.util.List;
import java.util.function.Function;

/**
 * A model's answer to a request for which it may look things up.
 *
 * @param fromMemory whether the model had no way to look things up
 */
public record WebResearchedAnswer<T>(T value, boolean fromMemory) {
  /** Calls {@link Flow#think}, with web search and documentation tools if the user allows them. */
  public static <T> WebResearchedAnswer<T> think(
      FlowSession session,
      String key,
      String role,
      String prompt,
      Class<T> type,
      Function<T, List<String>> validator) {
    boolean searches = session.responders().canSearch(role);
    Flow flow = (searches ? session.withWebSearch() : session).flow();
    return new WebResearchedAnswer<>(flow.think(key, role, prompt, type, validator), !searches);
  }
}
