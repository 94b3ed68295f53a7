package dev.tenon.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Stream;

/** Shortens a JSON result to a size limit, by cutting its lists and its long texts. */
final class JsonShortener {
  // A host runs or opens these, so a part of one would be useless.
  private static final Set<String> NEVER_CUT =
      Set.of("reply", "wait", "next", "promptFile", "schemaFile", "directory");
  private static final int MOST_ITEMS = 64;
  private static final int LONGEST_TEXT = 600;
  private static final int PROGRESS_LINES = 5;

  private final int items;

  private JsonShortener(int items) {
    this.items = items;
  }

  /**
   * Returns the longest form of the result that fits, with {@code added} at its end. Its field
   * {@code omitted} says how many items each list at the top has lost.
   */
  static Json shorten(Json result, Json added, int bytes) {
    for (int items = MOST_ITEMS; items >= 0; items -= 1 + items / 8) {
      Json shortened = new JsonShortener(items).cutWithCounts(result).putAll(added);
      if (size(shortened.toString()) <= bytes) {
        return shortened;
      }
    }
    var essentials = new Json();
    Stream.of("ok", "state", "flow", "reason", "verdict")
        .forEach(name -> essentials.put(name, result.raw(name)));
    return essentials.putAll(added);
  }

  static int size(String text) {
    return text.getBytes(UTF_8).length;
  }

  private Json cutWithCounts(Json result) {
    Json cut = cut(result);
    var omitted = new Json();
    for (String name : result.names()) {
      if (result.raw(name) instanceof Collection<?> all
          && cut.raw(name) instanceof Collection<?> kept
          && kept.size() < all.size()) {
        omitted.put(name, all.size() - kept.size());
      }
    }
    return cut.put("omitted", omitted.names().isEmpty() ? null : omitted);
  }

  private Json cut(Json object) {
    var cut = new Json();
    object
        .names()
        .forEach(name -> cut.put(name, cut(name, requireNonNullElse(object.raw(name), Json.NULL))));
    return cut;
  }

  private Object cut(String name, Object value) {
    if (value instanceof Collection<?> all) {
      // The latest progress matters most, and it must not crowd out the requests.
      int kept = name.equals("progress") ? Math.min(items, PROGRESS_LINES) : items;
      return all.stream()
          .skip(name.equals("progress") ? Math.max(0, all.size() - kept) : 0)
          .limit(kept)
          .map(item -> cut(name, item))
          .toList();
    }
    if (value instanceof String text && !NEVER_CUT.contains(name) && text.length() > LONGEST_TEXT) {
      // The end of a message has its hint, and the end of a command's output has the failure.
      return Strings.head(text, LONGEST_TEXT / 2) + "\n" + Strings.tail(text, LONGEST_TEXT / 2);
    }
    return value instanceof Json object ? cut(object) : value;
  }
}
