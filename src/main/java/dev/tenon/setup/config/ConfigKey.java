package dev.tenon.setup.config;

import dev.tenon.agent.BuiltInAgent;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A key of the config, or a section of keys, as {@code config.schema.json} describes it. */
public record ConfigKey(List<String> path, Json schema) {
  /** The placeholder for the name that a user gives to an agent or a role. */
  static final String ANY = "NAME";

  /** Returns the schema, with the built-in agents' names filled into its lists and descriptions. */
  public static String schemaText() {
    return FileOperations.readResource("config.schema.json")
        .replace("\"${products}\"", '"' + String.join("\", \"", BuiltInAgent.names()) + '"')
        .replace("${products}", String.join(", ", BuiltInAgent.names()));
  }

  static ConfigKey root() {
    return new ConfigKey(List.of(), Json.parse(schemaText()).orElseThrow());
  }

  static ConfigKey require(String key) {
    return root().find(key).orElseThrow(() -> unknownKeyError(key));
  }

  /**
   * Finds a key by its dotted path. A user-chosen name in the path may contain dots itself, as in
   * {@code agents.gpt-4.1.model}.
   */
  Optional<ConfigKey> find(String key) {
    for (int dot = key.indexOf('.'); dot > 0; dot = key.indexOf('.', dot + 1)) {
      String rest = key.substring(dot + 1);
      Optional<ConfigKey> found = child(key.substring(0, dot)).flatMap(child -> child.find(rest));
      if (found.isPresent()) {
        return found;
      }
    }
    return key.isBlank() || key.contains(".") ? Optional.empty() : child(key);
  }

  private Optional<ConfigKey> child(String name) {
    Object own = schema.object("properties").raw(name);
    return (own != null ? own : schema.raw("additionalProperties")) instanceof Json described
        ? Optional.of(
            new ConfigKey(Stream.concat(path.stream(), Stream.of(name)).toList(), described))
        : Optional.empty();
  }

  /**
   * Returns the keys at or below this one that hold values. {@code names} supplies the user-chosen
   * entries of a section such as {@code agents}.
   */
  Stream<ConfigKey> leafKeys(Function<ConfigKey, Collection<String>> names) {
    return isSection()
        ? (schema.has("properties") ? schema.object("properties").names() : names.apply(this))
            .stream().flatMap(name -> child(name).stream()).flatMap(child -> child.leafKeys(names))
        : Stream.of(this);
  }

  public String key() {
    return String.join(".", path);
  }

  String name() {
    return path.get(path.size() - 1);
  }

  public boolean isSection() {
    return hasType("object");
  }

  boolean hasType(String type) {
    return schema.string("type").equals(type) || schema.strings("type").contains(type);
  }

  /** Returns the YAML mapping that contains this key, or would contain it if it were set. */
  Yaml parentMapping(Yaml config) {
    return config.parentOf(path);
  }

  /**
   * Converts what the user typed to this key's type. Input that does not match the type is returned
   * as text.
   */
  Object parseValue(List<String> words) {
    if (hasType("array")) {
      return words.size() == 1 && isList(words.get(0))
          ? Yaml.parse(name() + ": " + words.get(0), "the value", 1).data(name())
          : words;
    }
    if (words.size() > 1) {
      throw new InputException(
          ErrorCode.USAGE,
          "`" + key() + "` takes one value",
          "put it in quotes: tenon config set "
              + key()
              + " "
              + SafeNames.shellQuote(String.join(" ", words)));
    }
    String word = words.get(0);
    if (hasType("boolean") && word.matches("(?i)true|on|yes|false|off|no")) {
      return word.matches("(?i)true|on|yes");
    }
    if ((hasType("integer") || hasType("number")) && word.matches("\\d+(?:\\.\\d+)?")) {
      return new BigDecimal(word);
    }
    return schema.strings("enum").stream().filter(word::equalsIgnoreCase).findFirst().orElse(word);
  }

  // `[ -f x ]` and `[[ -f x ]]` look like lists, but are shell commands.
  private static boolean isList(String word) {
    return word.matches("\\[(?:[^\\s\\[].*|\\s*)]")
        || (word.startsWith("[") && Json.parse("{\"list\": " + word + "}").isPresent());
  }

  private static InputException unknownKeyError(String key) {
    String name = key.replaceFirst("^[^.]*\\.(.+)\\.[^.]*$|.*", "$1");
    var keys = new LinkedHashSet<String>();
    root()
        .leafKeys(section -> List.of(name.isEmpty() ? ANY : name))
        .forEach(leaf -> keys.add(leaf.key()));
    String last = key.substring(key.lastIndexOf('.') + 1);
    List<String> related =
        keys.stream().filter(known -> known.startsWith(key.replaceFirst("[^.]*$", ""))).toList();
    return new InputException(
        ErrorCode.UNKNOWN_KEY,
        "Tenon does not know the key `" + key + "`",
        Strings.closest(key, keys, 2)
            .or(() -> Strings.closest(key, root().schema.object("properties").names(), 2))
            .or(() -> keys.stream().filter(known -> known.endsWith("." + last)).findFirst())
            .map(meant -> "did you mean `" + meant + "`?")
            .orElse(
                key.contains(".") && !related.isEmpty()
                    ? "use one of: " + Strings.list(related)
                    : "`tenon config get` lists the keys"));
  }
}
