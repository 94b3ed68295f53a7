package dev.tenon.format.foreign.reading;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.tenon.format.PlanFiles;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.UnmergedFileGuard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** A JSON value that knows where it stands in its file, so that it can be changed in place. */
public final class EditableJson {
  private static final JsonFactory FACTORY = new JsonFactory();

  private record Source(PlanFiles files, Path file, TextLines lines) {}

  private final Source source;
  private final JsonToken kind;
  private final int start;
  private int keyStart;
  private int end;
  private String text = "";
  private final Map<String, EditableJson> members = new LinkedHashMap<>();
  private final List<EditableJson> children = new ArrayList<>(0);
  private final Set<String> asked = new HashSet<>();

  private EditableJson(Source source, JsonToken kind, int start) {
    this.source = source;
    this.kind = kind;
    this.start = start;
    this.keyStart = start;
  }

  public static EditableJson of(PlanFiles files, Path file) {
    return of(files, file, files.text(file), 0, files.text(file).length());
  }

  /** The JSON between two offsets of a file's text. */
  public static EditableJson of(PlanFiles files, Path file, String whole, int from, int to) {
    String name = files.name(file);
    var source = new Source(files, file, new TextLines(whole, name));
    UnmergedFileGuard.refuse(source.lines, name, line -> true);
    try (JsonParser parser =
        FACTORY.createParser(
            ObjectReadContext.empty(),
            whole.substring(from, to).replace('\u00A0', ' ').toCharArray())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new InputException(
            ErrorCode.BAD_JSON,
            name,
            source.lines.lineAt(from) + 1,
            "a JSON object is expected here",
            "restore the file with git, or with its tool");
      }
      EditableJson root = read(source, parser, from);
      if (parser.nextToken() != null) {
        throw root.invalidAt(root.end, "more text follows the JSON object", "take it out");
      }
      return root;
    } catch (JacksonException e) {
      int at =
          from + (e.getLocation() == null ? 0 : (int) Math.max(0, e.getLocation().getCharOffset()));
      throw new InputException(
          ErrorCode.BAD_JSON,
          name,
          source.lines.lineAt(at) + 1,
          "this is not valid JSON: "
              + Strings.oneLine(e.getOriginalMessage())
                  .replaceFirst(" ?\\((?:start marker|for \\w+ starting|not recognized).*", ""),
          "correct it; a comma too many or too few is the usual cause");
    }
  }

  private static EditableJson read(Source source, JsonParser parser, int base) {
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

  /** From 0. */
  public int line() {
    return source.lines.lineAt(start);
  }

  public String file() {
    return source.files.name(source.file);
  }

  public InputException invalid(String cause, String remedy) {
    return invalidAt(start, cause, remedy);
  }

  private InputException invalidAt(int offset, String cause, String remedy) {
    return new InputException(
        ErrorCode.BAD_JSON, file(), source.lines.lineAt(offset) + 1, cause, remedy);
  }

  /** Gives a member a value, adding the member if it is absent. */
  public TextSplice set(String key, Object value) {
    EditableJson old = members.get(key);
    if (old == null) {
      return extend(JsonStyleWriter.quoted(key, false) + ": ", value);
    }
    boolean spread =
        value instanceof List<?>
            && old.isList()
            && !old.children.isEmpty()
            && old.children.get(0).line() > old.line();
    return new TextSplice(old.start, old.end, layout(spread).render(value, indentAt(old.keyStart)));
  }

  /** Adds to the end of a list. */
  public TextSplice append(Object value) {
    return extend("", value);
  }

  private TextSplice extend(String key, Object value) {
    if (children.isEmpty()) {
      String inner = indentAt(start) + "  ";
      String lineEnd = source.lines.lineEnd(line());
      return new TextSplice(
          start + 1,
          end - 1,
          lineEnd + inner + key + layout(true).render(value, inner) + lineEnd + indentAt(start));
    }
    EditableJson last = children.get(children.size() - 1);
    boolean ownLines = source.lines.lineAt(last.keyStart) > line();
    String indent = indentAt(last.keyStart);
    return new TextSplice(
        last.end,
        last.end,
        ","
            + (ownLines ? source.lines.lineEnd(line()) + indent : " ")
            + key
            + layout(ownLines && value instanceof Map<?, ?>).render(value, indent));
  }

  private JsonStyleWriter layout(boolean spread) {
    String inner = children.isEmpty() ? "" : indentAt(children.get(0).keyStart);
    String step =
        inner.length() > indentAt(start).length()
            ? inner.substring(indentAt(start).length())
            : "  ";
    return new JsonStyleWriter(
        spread ? source.lines.lineEnd(line()) : "",
        step,
        !source.file.toString().endsWith(".json"));
  }

  private String indentAt(int offset) {
    int from = source.lines.start(source.lines.lineAt(offset));
    int to = from;
    while (to < offset && " \t".indexOf(source.lines.text().charAt(to)) >= 0) {
      to++;
    }
    return source.lines.text().substring(from, to);
  }

  /** Saves a change. This object still shows the text as it was. */
  public void edit(TextSplice... splices) {
    source.files.write(source.file, TextSplice.apply(source.lines.text(), List.of(splices)));
  }
}
