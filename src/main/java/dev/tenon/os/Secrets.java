package dev.tenon.os;

import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The keys and passwords in the environment, to be kept out of all that Tenon stores. */
public final class Secrets {
  private static final Pattern NAME =
      Pattern.compile("(?i).*(KEY|TOKEN|SECRET|PASSWORD|PASSWD|CREDENTIAL).*");

  // Longest first, so that a key which contains another is hidden whole.
  private final Map<String, String> names =
      new TreeMap<>(
          Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));

  /** A value that is part of {@code places}, such as the name of the project, is no secret. */
  Secrets(Map<String, String> variables, String places) {
    variables.forEach(
        (name, value) -> {
          if (NAME.matcher(name).matches() && !name.startsWith("GIT_CONFIG_KEY_")) {
            value
                .lines()
                .map(String::strip)
                .filter(line -> isDistinctive(line) && !places.contains(line))
                .forEach(line -> names.put(line, name));
          }
        });
  }

  // A password such as "postgres", or the path of a key file, is also ordinary text.
  private static boolean isDistinctive(String value) {
    return value.length() >= 8 && !value.matches("[a-zA-Z]{0,15}|\\d{0,11}|/[\\w.-]+/[\\w./-]*");
  }

  public String hide(String text) {
    String hidden = text;
    for (var secret : names.entrySet()) {
      hidden = hidden.replace(secret.getKey(), "[hidden " + secret.getValue() + "]");
    }
    return hidden;
  }

  /** The names of the variables whose values stand in the text. */
  public Set<String> foundIn(String text) {
    var found = new TreeSet<String>();
    names.forEach(
        (value, name) -> {
          if (text.contains(value)) {
            found.add(name);
          }
        });
    return found;
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  /** The length of the longest secret. */
  public int longest() {
    return names.isEmpty() ? 0 : names.keySet().iterator().next().length();
  }
}
