package dev.tenon.feature.documents;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds and fills the {@code {name}} placeholders in a template that several similar phases share.
 * Doubled braces are an escape for literal braces.
 */
public final class PhaseTemplateFiller {
  public static final String ESCAPE = "to write literal braces, double them, as in {{name}}";
  private static final Pattern NAME = Pattern.compile("(?<![${])\\{([a-z][\\w-]*)}");
  private static final Pattern DOUBLED = Pattern.compile("\\{(\\{[a-z][\\w-]*})}");

  private PhaseTemplateFiller() {}

  public static Set<String> namesIn(String text) {
    return NAME.matcher(text)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public static String fill(String text, Map<String, String> inputs) {
    String filled =
        NAME.matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(inputs.getOrDefault(found.group(1), found.group())));
    return DOUBLED.matcher(filled).replaceAll("$1");
  }

  /** Returns a sentence that explains doubled braces to a reader, or "" if the text has none. */
  public static String escapeNote(String text) {
    return DOUBLED.matcher(text).find()
        ? "Doubled braces mean literal braces, and are not inputs."
        : "";
  }
}
