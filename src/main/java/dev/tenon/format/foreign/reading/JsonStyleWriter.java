package dev.tenon.format.foreign.reading;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.io.JsonStringEncoder;

/**
 * Writes maps, lists, numbers and strings in the manner of the JSON around them.
 *
 * @param lineEnd empty to keep to one line
 * @param step one level of indent
 * @param inHtml whether the JSON stands in a script element, which no text may close
 */
public record JsonStyleWriter(String lineEnd, String step, boolean inHtml) {
  public static String quoted(String text, boolean inHtml) {
    var escaped = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, escaped);
    return (inHtml ? escaped.toString().replace("<", "\\u003c") : escaped) + "\"";
  }

  /** Names and values in turn, as a map that keeps their order. */
  public static Map<String, Object> object(Object... pairs) {
    var object = new LinkedHashMap<String, Object>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put(pairs[i].toString(), pairs[i + 1]);
    }
    return object;
  }

  String render(Object value, String indent) {
    if (value instanceof Map<?, ?> map) {
      return around(
          "{",
          map.entrySet().stream()
              .map(
                  member ->
                      quoted(member.getKey().toString(), inHtml)
                          + ": "
                          + render(member.getValue(), indent + step))
              .toList(),
          "}",
          indent);
    }
    if (value instanceof List<?> list) {
      return around(
          "[", list.stream().map(item -> render(item, indent + step)).toList(), "]", indent);
    }
    return value instanceof Number ? value.toString() : quoted(value.toString(), inHtml);
  }

  private String around(String open, List<String> parts, String close, String indent) {
    String gap = lineEnd + indent + step;
    return parts.isEmpty() || lineEnd.isEmpty()
        ? open + String.join(", ", parts) + close
        : open + gap + String.join("," + gap, parts) + lineEnd + indent + close;
  }
}
