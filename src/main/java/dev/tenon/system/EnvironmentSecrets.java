package dev.tenon.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The keys and passwords in the environment, which must not appear in anything that Tenon stores.
 * Logs, journals and prompts get a placeholder instead. The project's files get a reference to the
 * variable, such as {@code $API_TOKEN}, because a reader would mistake a placeholder for the value.
 */
public final class EnvironmentSecrets {
  private static final String PLACEHOLDER_START = "[hidden ";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\[hidden ([\\w.-]+)]");
  private static final Pattern SHELL_QUOTING =
      Pattern.compile("\\\\.|\"(?:[^\"\\\\\n]++|\\\\.)*+\"|(?<!\\w)'[^'\n]*+'");

  // Maps each secret to its variable. The longest comes first, so that a secret which contains
  // another secret is hidden completely.
  private final Map<String, String> names =
      new TreeMap<>(
          Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));

  /**
   * Finds the secrets among the variables.
   *
   * @param knownPaths paths, one on each line; a value that occurs in them, such as the project's
   *     name, is not a secret
   * @param exempt supplies the variables to ignore; it is called only if a secret was found
   */
  EnvironmentSecrets(
      Map<String, String> variables, String knownPaths, Supplier<List<String>> exempt) {
    var found = new TreeMap<String, List<String>>();
    variables.forEach((name, value) -> found.put(name, SecretDetector.secretsIn(name, value)));
    found.values().removeIf(List::isEmpty);
    if (!found.isEmpty()) {
      exempt.get().forEach(found::remove);
    }
    found.forEach(
        (name, values) ->
            values.stream()
                .filter(value -> !knownPaths.contains(value))
                .forEach(value -> names.putIfAbsent(value, name)));
  }

  /** Replaces each secret with a placeholder. Use it for logs, journals and prompts. */
  public String hide(String text) {
    String hidden = text;
    for (var secret : names.entrySet()) {
      hidden = hidden.replace(secret.getKey(), PLACEHOLDER_START + secret.getValue() + "]");
    }
    return hidden;
  }

  /** Replaces each secret or placeholder with {@code $NAME}. Use it for the project's files. */
  public String replaceWithVariables(String text) {
    return placeholdersToVariables(hide(text));
  }

  /**
   * Like {@link #replaceWithVariables}, for text that may be a shell command. A shell expands
   * nothing between single quotes, so the variable is moved out of them.
   */
  public String replaceWithShellVariables(String text) {
    String hidden = hide(text);
    return !hidden.contains(PLACEHOLDER_START)
        ? text
        : placeholdersToVariables(
            SHELL_QUOTING
                .matcher(hidden)
                .replaceAll(quoted -> Matcher.quoteReplacement(expandable(quoted.group()))));
  }

  private String expandable(String quoted) {
    if (!quoted.startsWith("'") || placeholdersToVariables(quoted).equals(quoted)) {
      return quoted;
    }
    return PLACEHOLDER.matcher(quoted).replaceAll("'\"$0\"'").replace("''", "");
  }

  /** Replaces each placeholder with {@code $NAME}. Secret values in the text are left unchanged. */
  public String placeholdersToVariables(String text) {
    return !text.contains(PLACEHOLDER_START)
        ? text
        : PLACEHOLDER
            .matcher(text)
            .replaceAll(
                found -> {
                  String name = found.group(1);
                  // The variable may be unset here, and set only in the
                  // process that hid its value.
                  boolean isSecretVariable =
                      names.containsValue(name)
                          || (SecretDetector.hasSecretName(name) && name.contains("_"));
                  boolean wordFollows =
                      found.end() < text.length()
                          && Character.isUnicodeIdentifierPart(text.charAt(found.end()));
                  return Matcher.quoteReplacement(
                      !isSecretVariable
                          ? found.group()
                          : wordFollows ? "${" + name + "}" : "$" + name);
                });
  }

  /** Returns the names of the secret variables whose placeholders occur in the text. */
  public Set<String> placeholdersIn(String text) {
    return names.values().stream()
        .filter(name -> text.contains(PLACEHOLDER_START + name + "]"))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the secrets that occur in the text, each mapped to the name of its variable. */
  public Map<String, String> valuesIn(String text) {
    var found = new HashMap<>(names);
    found.keySet().removeIf(value -> !text.contains(value));
    return found;
  }

  /** Returns the names of the secret variables whose values occur in the text. */
  public Set<String> variableNamesIn(String text) {
    return new TreeSet<>(valuesIn(text).values());
  }

  /**
   * Scans content of any size, and returns the distinct secrets and placeholders in it, one on each
   * line.
   */
  public String extract(InputStream content) throws IOException {
    List<String> wanted =
        Stream.concat(
                names.keySet().stream(),
                names.values().stream().map(name -> PLACEHOLDER_START + name + "]"))
            .toList();
    int longest = wanted.stream().mapToInt(String::length).max().orElse(0);
    var found = new TreeSet<String>();
    // A secret may begin in one block and end in the next, so the blocks overlap.
    String overlap = "";
    while (!isEmpty()) {
      byte[] block = content.readNBytes(1 << 16);
      if (block.length == 0) {
        break;
      }
      String text = overlap + new String(block, ISO_8859_1);
      wanted.stream().filter(text::contains).forEach(found::add);
      overlap = text.substring(Math.max(0, text.length() - longest));
    }
    return String.join("\n", found);
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  /** The length of the longest secret. */
  public int longestLength() {
    return names.isEmpty() ? 0 : names.keySet().iterator().next().length();
  }
}
