package dev.tenon.text.markdown;

import dev.tenon.system.Strings;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Escapes a line of a model's text for Markdown, so that it cannot form a link, an image or HTML.
 * Code spans are kept.
 */
public final class MarkdownEscaper {
  /** A regex for a code span. Its only group captures the opening backticks. */
  public static final String SPAN = "(?<!`)(`++).+?(?<!`)\\1(?!`)";

  private static final Pattern SPECIAL = Pattern.compile(SPAN + "|[\\\\`<\\[]");
  private static final Pattern ESCAPED = Pattern.compile(SPAN + "|\\\\[\\\\`<\\[]");
  private static final Pattern CODE = Pattern.compile("(`++) ?(.*?) ?\\1");

  private MarkdownEscaper() {}

  public static String escape(String text) {
    return SPECIAL
        .matcher(Strings.oneLine(text))
        .replaceAll(
            found ->
                Matcher.quoteReplacement((found.group(1) == null ? "\\" : "") + found.group()));
  }

  public static String unescape(String markdown) {
    return ESCAPED
        .matcher(markdown)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(found.group().substring(found.group(1) == null ? 1 : 0)));
  }

  /** Returns the content of a code span, or the text unchanged if it is not a code span. */
  public static String unwrapCodeSpan(String markdown) {
    Matcher span = CODE.matcher(markdown);
    return span.matches() ? span.group(2) : markdown;
  }
}
