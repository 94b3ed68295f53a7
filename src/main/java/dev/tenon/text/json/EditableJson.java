package dev.tenon.text.json;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextSplice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** A JSON value with its position in its file, so that it can be edited in place. */
public final class EditableJson {
  private static final JsonFactory STANDARD = new JsonFactory();
  private static final JsonFactory WITH_COMMENTS =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  final JsonSource source;
  final List<EditableJson> children = new ArrayList<>(0);

  /** The offset of the value's first character. {@link #end} is the offset after its last. */
  final int start;

  int end;

  /** The offset of the value's key, or of the value itself if it is in a list. */
  int keyStart;

  private final JsonToken kind;
  private String text = "";
  private final Map<String, EditableJson> members = new LinkedHashMap<>();

  private final Set<String> asked = new HashSet<>();

  private EditableJson(JsonSource source, JsonToken kind, int start) {
    this.source = source;
    this.kind = kind;
    this.start = start;
    this.keyStart = start;
  }

  /** Parses a whole file as one JSON object. */
  public static EditableJson of(JsonSource source) {
    return of(source, 0, source.lines().text().length());
  }

  /** Parses the text between two offsets of a file as one JSON object. */
  public static EditableJson of(JsonSource source, int from, int to) {
    try (JsonParser parser = parser(source.lines().text().substring(from, to), source.dialect())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(source, from);
      }
      EditableJson root = read(source, parser, from);
      if (parser.nextToken() != null) {
        throw source.invalid(
            root.end, "more text follows the JSON object", "remove the extra text");
      }
      return root;
    } catch (JacksonException e) {
      int at =
          from + (e.getLocation() == null ? 0 : (int) Math.max(0, e.getLocation().getCharOffset()));
      throw source.invalid(
          at,
          "this is not valid JSON: "
              + Strings.oneLine(e.getOriginalMessage())
                  .replaceFirst(" ?\\((?:start marker|for \\w+ starting|not recognized).*", ""),
          "correct it; the usual cause is an extra or a missing comma");
    }
  }

  // No-break spaces are accepted in a plan, which may have been pasted from a web page. They are
  // not accepted in settings, because the agent that owns the file would reject them.
  private static JsonParser parser(String json, JsonDialect dialect) {
    return dialect == JsonDialect.SETTINGS
        ? WITH_COMMENTS.createParser(ObjectReadContext.empty(), json.toCharArray())
        : STANDARD.createParser(
            ObjectReadContext.empty(), json.replace('\u00A0', ' ').toCharArray());
  }

  private static InputException notAnObject(JsonSource source, int offset) {
    return source.invalid(
        offset,
        "a JSON object is expected here",
        source.dialect() == JsonDialect.SETTINGS
            ? "correct it, then run the same command again"
            : "restore the file with git, or with its tool");
  }

  private static EditableJson read(JsonSource source, JsonParser parser, int base) {
    var node =
        new EditableJson(
            source,
            parser.currentToken(),
            base + (int) parser.currentTokenLocation().getCharOffset());
    if (node.kind.isScalarValue()) {
      node.text = node.kind == JsonToken.VALUE_NULL ? "" : parser.getString();
      node.end =
          node.kind == JsonToken.VALUE_STRING
              ? base + (int) parser.currentLocation().getCharOffset()
              : node.start + parser.getString().length();
      if (node.kind == JsonToken.VALUE_NUMBER_FLOAT) {
        node.text = node.text.replaceFirst("\\.0+$", "");
      }
      return node;
    }
    while (!parser.nextToken().isStructEnd()) {
      int keyStart = base + (int) parser.currentTokenLocation().getCharOffset();
      String key = node.isObject() ? parser.currentName() : null;
      if (key != null) {
        parser.nextToken();
      }
      EditableJson child = read(source, parser, base);
      child.keyStart = keyStart;
      node.children.add(child);
      // If a key appears twice, the last one wins, as in the parsers of the tools that
      // own the file.
      if (key != null) {
        node.members.put(key, child);
      }
    }
    node.end = base + (int) parser.currentTokenLocation().getCharOffset() + 1;
    return node;
  }

  /** Returns a member of this object. A missing member is returned as a JSON null. */
  public EditableJson get(String key) {
    asked.add(key);
    return requireNonNullElse(
        members.get(key), new EditableJson(source, JsonToken.VALUE_NULL, start));
  }

  /** Returns a member if it exists, and throws if it is not an object. */
  public Optional<EditableJson> object(String key) {
    if (has(key) && !get(key).isObject()) {
      throw notAnObject(source, get(key).start);
    }
    return Optional.ofNullable(members.get(key));
  }

  /** Returns the source text of a member's value. */
  public Optional<String> sourceTextOf(String key) {
    return Optional.ofNullable(members.get(key))
        .map(member -> source.lines().text().substring(member.start, member.end));
  }

  public boolean has(String key) {
    return members.containsKey(key);
  }

  public Set<String> keys() {
    return members.keySet();
  }

  /** Returns the keys that have a non-empty value and were never passed to {@link #get}. */
  public List<String> unreadKeys() {
    return members.entrySet().stream()
        .filter(
            member ->
                !asked.contains(member.getKey())
                    && !(member.getValue().text.isEmpty() && member.getValue().children.isEmpty()))
        .map(Map.Entry::getKey)
        .toList();
  }

  public boolean isObject() {
    return kind == JsonToken.START_OBJECT;
  }

  public boolean isList() {
    return kind == JsonToken.START_ARRAY;
  }

  public boolean isNumber() {
    return kind.isNumeric();
  }

  /** Returns a string, number or boolean as text, or "" for any other value. */
  public String text() {
    return text;
  }

  public List<EditableJson> items() {
    return isList() ? children : List.of();
  }

  /** Returns the non-blank values of a list. A single value is treated as a list of one. */
  public List<String> texts() {
    return (isList() ? children : List.of(this))
        .stream().map(EditableJson::text).filter(each -> !each.isBlank()).toList();
  }

  /** Renders any value as readable text: a list as bullets, and an object as "key: value" pairs. */
  public String prose() {
    return isList()
        ? children.stream().map(item -> "- " + item.prose()).collect(joining("\n"))
        : isObject()
            ? members.entrySet().stream()
                .map(member -> member.getKey() + ": " + member.getValue().prose())
                .collect(joining("; "))
            : text;
  }

  /** Returns the line on which the value starts, counted from 0. */
  public int line() {
    return source.lines().lineAt(start);
  }

  public String file() {
    return source.name();
  }

  public InputException invalid(String cause, String remedy) {
    return source.invalid(start, cause, remedy);
  }

  /** Returns an edit that sets a member's value, adding the member if it is absent. */
  public TextSplice set(String key, Object value) {
    EditableJson old = members.get(key);
    var splicer = new JsonSplicer(this);
    return old == null
        ? splicer.add(StyleMatchingJsonWriter.quoted(key, false) + ": ", value)
        : splicer.replace(old, value);
  }

  /** Returns an edit that sets a member, which must exist, to null. */
  public TextSplice setNull(String key) {
    return new TextSplice(get(key).start, get(key).end, "null");
  }

  /** Returns an edit that adds a value to the end of this list. */
  public TextSplice append(Object value) {
    return new JsonSplicer(this).add("", value);
  }

  /** Returns an edit that removes a member, which must exist. */
  public TextSplice remove(String key) {
    return new JsonSplicer(this).remove(requireNonNull(members.get(key)));
  }

  /** Returns an edit that removes one of this list's {@link #items}. */
  public TextSplice removeItem(EditableJson item) {
    return new JsonSplicer(this).remove(item);
  }

  /** Returns the file's whole text with these edits applied. */
  public String textAfter(TextSplice... splices) {
    return TextSplice.apply(source.lines().text(), List.of(splices));
  }

  /** Applies the edits and saves the file. This object still reflects the old text afterwards. */
  public void saveEdits(TextSplice... splices) {
    source.save().accept(textAfter(splices));
  }
}
