package dev.tenon.agent;

import dev.tenon.system.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Remembers the unfinished tool calls of an ACP agent. An update of a tool call, and a request for
 * permission too, needs to carry only the call's id and the fields that have changed.
 */
final class AcpToolCalls {
  private final Map<String, Json> unfinished = new HashMap<>();

  /** Applies an update, and returns all that is known about its tool call. */
  Json update(Json change) {
    String id = change.string("toolCallId");
    Json known = unfinished.getOrDefault(id, new Json());
    Stream.of("title", "kind", "status", "locations", "content")
        .filter(change::has)
        .forEach(field -> known.put(field, change.raw(field)));
    if (id.isEmpty() || known.string("status").matches("completed|failed")) {
      unfinished.remove(id);
    } else {
      unfinished.put(id, known);
    }
    return known;
  }

  /** Returns the files that a tool call names, as its locations or in the diffs that it shows. */
  static List<String> paths(Json toolCall) {
    return Stream.concat(
            toolCall.objects("locations").stream(), toolCall.objects("content").stream())
        .map(part -> part.string("path"))
        .filter(path -> !path.isEmpty())
        .toList();
  }
}
