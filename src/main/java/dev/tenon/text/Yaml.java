package dev.tenon.text;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A YAML mapping with typed getters. If a value has the wrong type, the error names its file and
 * line.
 */
public final class Yaml {
  static final Set<String> NULL_WORDS = Set.of("", "~", "null");

  private final Map<String, Node> values = new LinkedHashMap<>();
  private final YamlLoader loader;

  // The line that an error about a missing key points to.
  private int ownLine;
  private @Nullable Yaml lowerLayer;

  private final Set<String> asked = new HashSet<>();
  private final Map<String, Yaml> sections = new LinkedHashMap<>();

  private Yaml(YamlLoader loader) {
    this.loader = loader;
    this.ownLine = loader.firstLine();
  }

  /**
   * Parses text that starts on {@code firstLine} of {@code file}, and checks its format version.
   */
  public static Yaml parse(String text, String file, int firstLine) {
    var yaml = new Yaml(new YamlLoader(file, firstLine));
    if (text.isBlank()) {
      return yaml;
    }
    yaml.loader.load(text).ifPresent(yaml::fill);
    yaml.string("tenon")
        .ifPresent(version -> FormatVersion.require(version, file, yaml.line("tenon")));
    return yaml;
  }

  /**
   * Formats one line of text as a YAML value. It adds quotes unless YAML is sure to read the text
   * unchanged without them.
   */
  public static String scalar(String text) {
    boolean plain =
        text.matches("[\\p{L}._/](?:[\\p{L}\\p{N} ._/-]*[\\p{L}\\p{N}])?")
            && !text.matches("(?i)null|true|false|yes|no|on|off|\\.(?:inf|nan|\\d.*)");
    return plain ? text : "'" + text.replace("'", "''") + "'";
  }

  /**
   * Returns this mapping layered over another file's mapping, key by key. Lists are not merged: a
   * list in this mapping replaces the lower one.
   */
  public Yaml layeredOver(Yaml lower) {
    var merged = new Yaml(loader);
    merged.values.putAll(values);
    merged.asked.addAll(asked);
    merged.lowerLayer = lower;
    return merged;
  }

  /** Returns the lower file's mapping alone. See {@link #layeredOver}. */
  public Yaml lowerLayer() {
    return lowerLayer == null ? new Yaml(loader) : lowerLayer;
  }

  /** Whether the key's value comes entirely from the lower file. See {@link #layeredOver}. */
  public boolean inherits(String key) {
    return lowerLayer != null && ownValue(key).isEmpty() && lowerLayer.lookUp(key).isPresent();
  }

  /** Returns the name of the file that supplies the key's value. */
  public String file(String key) {
    return layerWith(key).loader.file();
  }

  public boolean has(String key) {
    return lookUp(key).isPresent();
  }

  public boolean isSection(String key) {
    return lookUp(key).filter(MappingNode.class::isInstance).isPresent();
  }

  public Set<String> keys() {
    if (lowerLayer == null) {
      return values.keySet();
    }
    var keys = new LinkedHashSet<>(lowerLayer.keys());
    keys.addAll(values.keySet());
    return keys;
  }

  public int line(String key) {
    Node node = layerWith(key).values.get(key);
    return node == null ? ownLine : layerWith(key).loader.line(node.getStartMark());
  }

  public Optional<String> string(String key) {
    return lookUp(key).map(node -> layerWith(key).scalar(node, key, "one value"));
  }

  /** Returns a list of strings. A single value is treated as a list of one. */
  public List<String> strings(String key) {
    return nodes(key).stream()
        .map(item -> layerWith(key).scalar(item, key, "a list of text values"))
        .toList();
  }

  /**
   * Reads a list whose items are strings or mappings. A single item is treated as a list of one.
   */
  public <T> List<T> items(String key, Function<String, T> ofText, Function<Yaml, T> ofMapping) {
    Yaml holder = layerWith(key);
    var items = new ArrayList<T>();
    for (Node item : nodes(key)) {
      if (item instanceof MappingNode) {
        var mapping = new Yaml(holder.loader);
        mapping.fill(item);
        mapping.ownLine = holder.loader.line(item.getStartMark());
        items.add(ofMapping.apply(mapping));
      } else {
        items.add(ofText.apply(holder.scalar(item, key, "a list of text values")));
      }
    }
    return items;
  }

  /**
   * Like {@link #items}, but returns plain data. Each item is a string, or a map whose values are
   * strings or lists of strings.
   */
  public List<Object> data(String key) {
    return items(key, text -> text, Yaml::asMap);
  }

  private Object asMap() {
    var map = new LinkedHashMap<String, Object>();
    values.forEach(
        (key, node) ->
            map.put(key, node instanceof SequenceNode ? strings(key) : string(key).orElse("")));
    return map;
  }

  private List<Node> nodes(String key) {
    return lookUp(key)
        .map(node -> node instanceof SequenceNode list ? list.getValue() : List.of(node))
        .orElse(List.of());
  }

  /**
   * Parses a value with {@code reader}. If the reader returns empty, it throws an error that tells
   * the user to write {@code expected}.
   */
  public <T> Optional<T> value(String key, String expected, Function<String, Optional<T>> reader) {
    return string(key)
        .map(
            text ->
                reader
                    .apply(text)
                    .orElseThrow(
                        () ->
                            invalid(
                                key,
                                "`" + text + "` is not a value for `" + key + "`",
                                "write " + expected)));
  }

  public Optional<Integer> positiveInt(String key) {
    return value(
        key,
        "a whole number of 1 or more",
        text ->
            Optional.of(text)
                .filter(number -> number.matches("[1-9]\\d{0,8}"))
                .map(Integer::valueOf));
  }

  public boolean flag(String key, boolean byDefault) {
    return value(
            key,
            "true or false",
            text ->
                Optional.of(text)
                    .filter(word -> word.matches("(?i)true|false|on|off"))
                    .map(word -> word.matches("(?i)true|on")))
        .orElse(byDefault);
  }

  /** Returns the key's value, which must be one of the words. The first word is the default. */
  public String choice(String key, String... words) {
    return value(
            key,
            String.join(" or ", words),
            text -> Arrays.stream(words).filter(text::equalsIgnoreCase).findFirst())
        .orElse(words[0]);
  }

  public Yaml section(String key) {
    return sections.computeIfAbsent(
        key,
        unused -> {
          var section = new Yaml(loader);
          if (has(key) && !isSection(key)) {
            throw invalid(
                key,
                "`" + key + "` must contain keys of its own",
                "write it as `"
                    + key
                    + ": { KEY: VALUE }`; docs/reference/settings.md lists the keys");
          }
          ownValue(key).ifPresent(section::fill);
          section.lowerLayer =
              lowerLayer != null && lowerLayer.isSection(key) ? lowerLayer.section(key) : null;
          return section;
        });
  }

  /** Returns the mapping that holds the last key of a path, or would hold it if it were set. */
  public Yaml parentOf(List<String> path) {
    return path.size() < 2 ? this : section(path.get(0)).parentOf(path.subList(1, path.size()));
  }

  /** Returns a section as this file has it, without the values that it would inherit. */
  public Yaml ownSection(String key) {
    var section = new Yaml(loader);
    ownValue(key).ifPresent(section::fill);
    sections.put(key, section);
    return section;
  }

  /** Returns the keys that getters have asked for. Nested keys are joined with dots. */
  public Set<String> askedKeys() {
    var keys = new TreeSet<>(asked);
    keys.removeAll(sections.keySet());
    sections.forEach(
        (name, section) -> section.askedKeys().forEach(key -> keys.add(name + "." + key)));
    return keys;
  }

  /**
   * Returns the keys that no getter has asked for, in this mapping and in the sections that were
   * read.
   */
  public List<UnknownYamlKey> unknownKeys() {
    var unknown = new ArrayList<UnknownYamlKey>();
    keys().stream()
        .filter(key -> !asked.contains(key))
        .forEach(
            key ->
                unknown.add(
                    new UnknownYamlKey(
                        file(key), line(key), key, Strings.closest(key, asked, 2).orElse(null))));
    sections.values().forEach(section -> unknown.addAll(section.unknownKeys()));
    return unknown;
  }

  public InputException invalid(String key, String cause, String remedy) {
    return new InputException(ErrorCode.BAD_VALUE, file(key), line(key), cause, remedy);
  }

  private Optional<Node> lookUp(String key) {
    asked.add(key);
    return layerWith(key).ownValue(key);
  }

  private Optional<Node> ownValue(String key) {
    return Optional.ofNullable(values.get(key)).filter(node -> !isNull(node));
  }

  private Yaml layerWith(String key) {
    return lowerLayer != null && ownValue(key).isEmpty() && lowerLayer.values.containsKey(key)
        ? lowerLayer
        : this;
  }

  private static boolean isNull(Node node) {
    return node instanceof ScalarNode value
        && value.isPlain()
        && NULL_WORDS.contains(value.getValue());
  }

  private void fill(Node node) {
    if (!(node instanceof MappingNode mapping)) {
      throw loader.error(
          node.getStartMark(), "expected `key: value` lines here", "correct the YAML");
    }
    for (NodeTuple entry : mapping.getValue()) {
      String key = scalar(entry.getKeyNode(), "a key", "a word");
      if (values.put(key, entry.getValueNode()) != null) {
        throw loader.error(
            entry.getKeyNode().getStartMark(), "`" + key + "` is set twice", "keep one of them");
      }
    }
  }

  private String scalar(Node node, String key, String expected) {
    if (node instanceof ScalarNode value) {
      return value.getValue();
    }
    throw loader.error(
        node.getStartMark(),
        "`" + key + "` must be " + expected,
        "put text that contains `: ` or brackets in quotes");
  }
}
