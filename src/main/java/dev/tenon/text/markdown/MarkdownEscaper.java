package dev.tenon.text.markdown;

import dev.tenon.system.Strings;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A model's line of text in Markdown: its code spans are kept, and it can be no link, image or
 * HTML.
 */
public final class MarkdownEscaper {
  /** The pattern of a code span. Its group is the backticks. */
  public static final String SPAN = "(?<!`)(`++).+?(?<!`)\\1(?!`)";

  private static final Pattern ACTIVE = Pattern.compile(SPAN + "|[\\\\`<\\[]");
  private static final Pattern ESCAPED = Pattern.compile(SPAN + "|\\\\[\\\\`<\\[]");
  private static final Pattern CODE = Pattern.compile("(`++) ?(.*?) ?\\1");

  private MarkdownEscaper() {}

  public static String written(String text) {
    return ACTIVE
        .matcher(Strings.oneLine(text))
        .replaceAll(
            found ->
                Matcher.quoteReplacement((found.group(1) == null ? "\\" : "") + found.group()));
  }

  public static String read(String markdown) {
    return ESCAPED
        .matcher(markdown)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(found.group().substring(found.group(1) == null ? 1 : 0)));
  }

  /** The text of a code span; anything else as it is. */
  public static String code(String markdown) {
    Matcher span = CODE.matcher(markdown);
    return span.matches() ? span.group(2) : markdown;
  }
}
