package dev.tenon.setup.agentfiles;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.text.TextLines;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * An object in a JSON text that may have comments and trailing commas. Members come and go in
 * place.
 */
final class JsonObjectText {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();
  private static final Pattern TO_COMMA =
      Pattern.compile("(?s)(?:\\s|//[^\\r\\n]*+|/\\*.*?\\*/)*+,");

  private record Member(String name, int start, int value, int end) {}

  private final String text;
  private final String file;
  private final int open;
  private final int close;
  private final List<Member> members = new ArrayList<>();

  static JsonObjectText of(String text, String file) {
    return new JsonObjectText(text, file, 0, text.length());
  }

  private JsonObjectText(String text, String file, int from, int to) {
    this.text = text;
    this.file = file;
    try (JsonParser parser =
        FACTORY.createParser(ObjectReadContext.empty(), text.substring(from, to).toCharArray())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw invalid(from, "a JSON object is expected here");
      }
      this.open = from + tokenStart(parser);
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        String name = parser.currentName();
        int start = tokenStart(parser);
        JsonToken kind = parser.nextToken();
        int value = tokenStart(parser);
        int length = parser.skipChildren().getString().length();
        int end =
            kind == JsonToken.VALUE_STRING
                ? (int) parser.currentLocation().getCharOffset()
                : tokenStart(parser) + length;
        members.add(new Member(name, from + start, from + value, from + end));
      }
      this.close = from + tokenStart(parser);
      if (parser.nextToken() != null) {
        throw invalid(close, "more text follows the JSON object");
      }
    } catch (JacksonException e) {
      throw invalid(
          from + (e.getLocation() == null ? 0 : (int) Math.max(0, e.getLocation().getCharOffset())),
          "this is not valid JSON");
    }
  }

  private static int tokenStart(JsonParser parser) {
    return (int) parser.currentTokenLocation().getCharOffset();
  }

  private InputException invalid(int offset, String cause) {
    return new InputException(
        ErrorCode.BAD_JSON,
        file,
        new TextLines(text, file).lineAt(offset) + 1,
        cause,
        "correct it, then give the same command");
  }

  // Of two with one name the last counts, as in the agents' own parsers.
  private Optional<Member> member(String name) {
    return members.stream()
        .filter(member -> member.name.equals(name))
        .reduce((first, last) -> last);
  }

  /** A member's value as it is written. */
  Optional<String> value(String name) {
    return member(name).map(member -> text.substring(member.value, member.end));
  }

  Optional<JsonObjectText> object(String name) {
    return member(name).map(member -> new JsonObjectText(text, file, member.value, member.end));
  }

  /** The whole text, with one more member at this object's end. */
  String with(String name, Json value) {
    String inside = text.substring(open + 1, close);
    String lineEnd =
        members.isEmpty() || inside.contains("\n") || inside.contains("\r")
            ? AppendedPassage.lineEnd(text)
            : "";
    String step =
        Pattern.compile("(?m)^(\\h+)\"")
            .matcher(text)
            .results()
            .findFirst()
            .map(found -> found.group(1))
            .orElse("  ");
    String indent = members.isEmpty() ? indentAt(open) + step : indentAt(last().start);
    int at = open + 1 + inside.stripTrailing().length();
    boolean trailingComma = !members.isEmpty() && commaAfter(last()) >= 0;
    String added =
        (lineEnd.isEmpty() ? " " : lineEnd + indent)
            + "\""
            + name
            + "\": "
            + render(value, lineEnd, indent, step)
            + (trailingComma ? "," : "")
            + (inside.isEmpty() ? lineEnd + indentAt(open) : "");
    var edited = new StringBuilder(text).insert(at, added);
    return (members.isEmpty() || trailingComma ? edited : edited.insert(last().end, ','))
        .toString();
  }

  /** The whole text, without a member and the comma that it needed. */
  String without(String name) {
    Member member = member(name).orElseThrow();
    int place = members.indexOf(member);
    int comma =
        commaAfter(member) >= 0 || place == 0
            ? commaAfter(member)
            : commaAfter(members.get(place - 1));
    int from = text.substring(0, member.start).stripTrailing().length();
    // The line end must stay if what follows would otherwise join a comment.
    if (text.substring(text.lastIndexOf('\n', from - 1) + 1, from).contains("//")
        && !text.substring(member.end).matches("(?s),?\\h*\\R.*")
        && text.substring(from, member.start).contains("\n")) {
      from = member.start;
    }
    var edited = new StringBuilder(text);
    if (comma >= member.end) {
      edited.deleteCharAt(comma);
    }
    edited.delete(from, member.end);
    if (comma >= 0 && comma < member.start) {
      edited.deleteCharAt(comma);
    }
    int newClose = close - (text.length() - edited.length());
    return (edited.substring(open + 1, newClose).isBlank()
            ? edited.delete(open + 1, newClose)
            : edited)
        .toString();
  }

  private Member last() {
    return members.get(members.size() - 1);
  }

  private int commaAfter(Member member) {
    Matcher comma = TO_COMMA.matcher(text).region(member.end, close);
    return comma.lookingAt() ? comma.end() - 1 : -1;
  }

  private String indentAt(int offset) {
    return text.substring(text.lastIndexOf('\n', offset) + 1, offset).replaceFirst("(?s)\\S.*", "");
  }

  /** The values are Tenon's own, and need no escaping. */
  private static String render(Object value, String lineEnd, String indent, String step) {
    if (value instanceof Json object) {
      String gap = lineEnd.isEmpty() ? " " : lineEnd + indent + step;
      return object.names().stream()
          .map(
              name ->
                  "\""
                      + name
                      + "\": "
                      + render(requireNonNull(object.raw(name)), lineEnd, indent + step, step))
          .collect(
              joining("," + gap, "{" + gap, (lineEnd.isEmpty() ? " " : lineEnd + indent) + "}"));
    }
    if (value instanceof List<?> items) {
      return items.stream().map(item -> render(item, "", "", "")).collect(joining(", ", "[", "]"));
    }
    return value instanceof Boolean ? value.toString() : "\"" + value + "\"";
  }
}
