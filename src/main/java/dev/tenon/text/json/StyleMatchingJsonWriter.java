package dev.tenon.text.json;

import static java.util.Objects.requireNonNull;

import dev.tenon.system.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.io.JsonStringEncoder;

/**
 * Writes JSON values in the style of the file that they are added to.
 *
 * @param lineEnd the file's line end, or "" to write everything on one line
 * @param step one level of indentation
 */
public record StyleMatchingJsonWriter(String lineEnd, String step, JsonDialect dialect) {
  public static String quoted(String text, boolean inHtml) {
    var escaped = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, escaped);
    return (inHtml ? escaped.toString().replace("<", "\\u003c") : escaped) + "\"";
  }

  /** Builds an ordered map from alternating names and values. */
  public static Map<String, Object> object(Object... pairs) {
    var object = new LinkedHashMap<String, Object>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put(pairs[i].toString(), pairs[i + 1]);
    }
    return object;
  }

  String render(Object value, String indent) {
    boolean inHtml = dialect == JsonDialect.IN_HTML;
    if (value instanceof Json object) {
      var members = new LinkedHashMap<String, Object>();
      object.names().forEach(name -> members.put(name, requireNonNull(object.raw(name))));
      return render(members, indent);
    }
    if (value instanceof Map<?, ?> map) {
      return enclose(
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
      StyleMatchingJsonWriter writer =
          dialect == JsonDialect.SETTINGS ? new StyleMatchingJsonWriter("", step, dialect) : this;
      return writer.enclose(
          "[", list.stream().map(item -> writer.render(item, indent + step)).toList(), "]", indent);
    }
    return value instanceof Number || value instanceof Boolean
        ? value.toString()
        : quoted(value.toString(), inHtml);
  }

  private String enclose(String open, List<String> parts, String close, String indent) {
    String gap = lineEnd + indent + step;
    return parts.isEmpty() || lineEnd.isEmpty()
        ? open + String.join(", ", parts) + close
        : open + gap + String.join("," + gap, parts) + lineEnd + indent + close;
  }
}
