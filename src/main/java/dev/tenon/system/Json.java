package dev.tenon.system;

import static java.util.Objects.requireNonNullElse;

import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** A JSON object. It is read and written with only Jackson's streaming API, which loads quickly. */
public final class Json {
  /**
   * A value that is written as an explicit {@code null}. Passing Java's null leaves a member out.
   */
  public static final Object NULL = new Object();

  private static final JsonFactory FACTORY = new JsonFactory();

  private final Map<String, Object> members = new LinkedHashMap<>();

  /** Returns a new object with the format version that every stored record begins with. */
  public static Json withFormatVersion() {
    return new Json().put("tenon", FormatVersion.CURRENT);
  }

  /**
   * Returns a view that converts each item only when it is written, so that the JSON of a long list
   * is never in memory all at once.
   */
  public static <T> List<Json> lazyList(List<T> items, Function<T, Json> convert) {
    return new AbstractList<>() {
      @Override
      public Json get(int index) {
        return convert.apply(items.get(index));
      }

      @Override
      public int size() {
        return items.size();
      }
    };
  }

  /** Empty unless the text is one whole JSON object. */
  public static Optional<Json> parse(String text) {
    return parse(text, FACTORY);
  }

  /** Like {@link #parse(String)}, for another program's settings file, which may have comments. */
  public static Optional<Json> parseWithComments(String text) {
    return parse(text, JsonFactory.builder().enable(JsonReadFeature.ALLOW_JAVA_COMMENTS).build());
  }

  private static Optional<Json> parse(String text, JsonFactory factory) {
    try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      Json object = readObject(parser);
      return parser.nextToken() == null ? Optional.of(object) : Optional.empty();
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  /** Reads one of Tenon's own files; empty if there is none. */
  public static Optional<Json> load(Path file) {
    return FileOperations.read(file)
        .map(
            text -> {
              Json json =
                  parse(text)
                      .orElseThrow(
                          () ->
                              new InputException(
                                  ErrorCode.DAMAGED,
                                  file.toString(),
                                  1,
                                  "this record is damaged",
                                  "delete the file; commits and plans do not depend on it"));
              FormatVersion.require(String.valueOf(json.number("tenon")), file.toString(), 1);
              return json;
            });
  }

  /** Adds a member unless its value is null. Values that JSON has no type for become strings. */
  public Json put(String name, @Nullable Object value) {
    if (value != null) {
      boolean typed =
          NULL.equals(value)
              || value instanceof Json
              || value instanceof Collection<?>
              || value instanceof Number
              || value instanceof Boolean;
      members.put(name, typed ? value : value.toString());
    }
    return this;
  }

  public Json putAll(Json other) {
    members.putAll(other.members);
    return this;
  }

  /** Returns a copy in which the function is applied to every string value, at any depth. */
  public Json map(UnaryOperator<String> change) {
    var copy = new Json();
    members.forEach((name, value) -> copy.put(name, map(value, change)));
    return copy;
  }

  private static Object map(Object value, UnaryOperator<String> change) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(item -> map(item, change)).toList();
    }
    return value instanceof Json object
        ? object.map(change)
        : value instanceof String text ? change.apply(text) : value;
  }

  public Set<String> names() {
    return members.keySet();
  }

  public boolean has(String name) {
    return raw(name) != null;
  }

  /**
   * Returns a string member, or "" if there is none. Most other getters also return an empty value,
   * zero or false for a missing member.
   */
  public String string(String name) {
    return members.get(name) instanceof String value ? value : "";
  }

  public long number(String name) {
    return members.get(name) instanceof Number value ? value.longValue() : 0;
  }

  public double decimal(String name) {
    return members.get(name) instanceof Number value ? value.doubleValue() : 0;
  }

  public @Nullable String optional(String name) {
    return members.get(name) instanceof String value ? value : null;
  }

  /** The member, of whatever type it is. */
  public @Nullable Object raw(String name) {
    return NULL.equals(members.get(name)) ? null : members.get(name);
  }

  public boolean flag(String name) {
    return members.get(name) instanceof Boolean value && value;
  }

  public Json object(String name) {
    return members.get(name) instanceof Json value ? value : new Json();
  }

  public List<String> strings(String name) {
    return list(name, String.class);
  }

  public List<Json> objects(String name) {
    return list(name, Json.class);
  }

  private <T> List<T> list(String name, Class<T> type) {
    return members.get(name) instanceof Collection<?> values
        ? values.stream().filter(type::isInstance).map(type::cast).toList()
        : List.of();
  }

  public void writeTo(Writer writer) {
    try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), writer)) {
      out.configure(StreamWriteFeature.AUTO_CLOSE_TARGET, false);
      write(out, this);
    }
  }

  @Override
  public String toString() {
    var text = new StringWriter();
    writeTo(text);
    return text.toString();
  }

  private static void write(JsonGenerator out, Object value) {
    if (value instanceof Json object) {
      out.writeStartObject();
      for (var member : object.members.entrySet()) {
        write(out.writeName(member.getKey()), member.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      var object = new Json();
      map.forEach((name, member) -> object.put(name.toString(), member));
      write(out, object);
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (NULL.equals(value)) {
      out.writeNull();
    } else if (value instanceof Number || value instanceof Boolean) {
      out.writeRawValue(value.toString());
    } else {
      out.writeString(value.toString());
    }
  }

  private static Json readObject(JsonParser parser) {
    var object = new Json();
    while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
      String name = parser.currentName();
      object.put(name, requireNonNullElse(readValue(parser, parser.nextToken()), NULL));
    }
    return object;
  }

  private static @Nullable Object readValue(JsonParser parser, JsonToken token) {
    return switch (token) {
      case START_OBJECT -> readObject(parser);
      case START_ARRAY -> {
        var items = new ArrayList<Object>();
        for (var next = parser.nextToken();
            next != JsonToken.END_ARRAY;
            next = parser.nextToken()) {
          Optional.ofNullable(readValue(parser, next)).ifPresent(items::add);
        }
        yield items;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getString();
    };
  }
}
