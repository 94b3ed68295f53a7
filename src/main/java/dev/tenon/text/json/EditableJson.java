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

/** A JSON value that knows where it stands in its file, so that it can be changed in place. */
public final class EditableJson {
  private static final JsonFactory STANDARD = new JsonFactory();
  private static final JsonFactory WITH_COMMENTS =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  final JsonSource source;
  final List<EditableJson> children = new ArrayList<>(0);

  /** The offsets of the value's first character, and of the one after its last. */
  final int start;

  int end;

  /** The offset of its key, or of the value itself in a list. */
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

  /** The object that is the whole of a text. */
  public static EditableJson of(JsonSource source) {
    return of(source, 0, source.lines().text().length());
  }

  /** The object between two offsets of a text. */
  public static EditableJson of(JsonSource source, int from, int to) {
    try (JsonParser parser = parser(source.lines().text().substring(from, to), source.dialect())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw notAnObject(source, from);
      }
      EditableJson root = read(source, parser, from);
      if (parser.nextToken() != null) {
        throw source.invalid(root.end, "more text follows the JSON object", "take it out");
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
          "correct it; a comma too many or too few is the usual cause");
    }
  }

  // A plan may have been pasted with no-break spaces. An agent would refuse those in its settings.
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
            ? "correct it, then give the same command"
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
      // Of two with one name the last counts, as in the tools' own parsers.
      if (key != null) {
        node.members.put(key, child);
      }
    }
    node.end = base + (int) parser.currentTokenLocation().getCharOffset() + 1;
    return node;
  }

  /** A member; one that is absent reads as null. */
  public EditableJson get(String key) {
    asked.add(key);
    return requireNonNullElse(
        members.get(key), new EditableJson(source, JsonToken.VALUE_NULL, start));
  }

  /** A member that must be an object, if it is there. */
  public Optional<EditableJson> object(String key) {
    if (has(key) && !get(key).isObject()) {
      throw notAnObject(source, get(key).start);
    }
    return Optional.ofNullable(members.get(key));
  }

  /** A member's value as the file spells it. */
  public Optional<String> written(String key) {
    return Optional.ofNullable(members.get(key))
        .map(member -> source.lines().text().substring(member.start, member.end));
  }

  public boolean has(String key) {
    return members.containsKey(key);
  }

  public Set<String> keys() {
    return members.keySet();
  }

  /** The members that hold something, and that {@link #get} was never asked for. */
  public List<String> unaskedKeys() {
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

  /** A string, or a number as it is written; "" for anything else. */
  public String text() {
    return text;
  }

  public List<EditableJson> items() {
    return isList() ? children : List.of();
  }

  /** The values of a list; one value alone counts as a list of one. */
  public List<String> texts() {
    return (isList() ? children : List.of(this))
        .stream().map(EditableJson::text).filter(each -> !each.isBlank()).toList();
  }

  /** As lines of prose, whatever its shape. */
  public String prose() {
    return isList()
        ? children.stream().map(item -> "- " + item.prose()).collect(joining("\n"))
        : isObject()
            ? members.entrySet().stream()
                .map(member -> member.getKey() + ": " + member.getValue().prose())
                .collect(joining("; "))
            : text;
  }

  /** The line on which it starts, from 0. */
  public int line() {
    return source.lines().lineAt(start);
  }

  public String file() {
    return source.name();
  }

  public InputException invalid(String cause, String remedy) {
    return source.invalid(start, cause, remedy);
  }

  /** Gives a member a value, adding the member if it is absent. */
  public TextSplice set(String key, Object value) {
    EditableJson old = members.get(key);
    var splicer = new JsonSplicer(this);
    return old == null
        ? splicer.add(JsonStyleWriter.quoted(key, false) + ": ", value)
        : splicer.replace(old, value);
  }

  /** Adds to the end of a list. */
  public TextSplice append(Object value) {
    return new JsonSplicer(this).add("", value);
  }

  /** Takes out a member, which must be there. */
  public TextSplice remove(String key) {
    return new JsonSplicer(this).remove(requireNonNull(members.get(key)));
  }

  /** The file's whole text after these changes. */
  public String edited(TextSplice... splices) {
    return TextSplice.apply(source.lines().text(), List.of(splices));
  }

  /** Saves these changes. This object still shows the text as it was. */
  public void edit(TextSplice... splices) {
    source.save().accept(edited(splices));
  }
}
