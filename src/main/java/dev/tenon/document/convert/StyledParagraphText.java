package dev.tenon.document.convert;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text of one paragraph, built up from pieces that each have a style. */
public final class StyledParagraphText {
  // Only characters that Markdown would take as markup are escaped, to keep the text readable.
  private static final Pattern MARKUP =
      Pattern.compile("\\*(?=[^\\s*])|(?<![\\p{L}\\d])_(?=[\\p{L}_])|<(?=!--)");

  private static final Pattern WORDS = Pattern.compile("\\S(.*\\S)?");

  /** The formatting of a piece of text, and the URL that it links to ("" if none). */
  public record Style(boolean bold, boolean code, boolean struck, String link) {
    public static final Style PLAIN = new Style(false, false, false, "");

    public Style with(boolean alsoBold, boolean alsoCode, boolean alsoStruck) {
      return new Style(bold || alsoBold, code || alsoCode, struck || alsoStruck, link);
    }

    Style withoutCode() {
      return new Style(bold, false, struck, link);
    }

    public Style linkedTo(@Nullable String address) {
      return address != null && address.matches("https?://[^\\s()]+")
          ? new Style(bold, code, struck, address)
          : this;
    }
  }

  private record Run(StringBuilder text, Style style) {}

  private final List<Run> runs = new ArrayList<>();

  /**
   * Appends text. Editors split text into runs at arbitrary points, so it is merged with the
   * previous run if both have the same style.
   */
  public void add(String text, Style style) {
    String clean =
        text.replaceAll("[\\u00AD\\u200B\\uFEFF]", "").replaceAll("[\\u00A0\\u2007\\u202F]", " ");
    if (clean.isEmpty()) {
      return;
    }
    if (!runs.isEmpty() && (clean.equals(" ") || last().style.equals(style))) {
      last().text.append(clean);
    } else {
      runs.add(new Run(new StringBuilder(clean), style));
    }
  }

  public void add(String text) {
    add(text, Style.PLAIN);
  }

  public void add(StyledParagraphText other) {
    other.runs.forEach(run -> add(run.text.toString(), run.style));
  }

  void dropFirst(int characters) {
    int left = characters;
    while (left > 0) {
      StringBuilder first = runs.get(0).text;
      int cut = Math.min(left, first.length());
      left -= cut;
      if (first.delete(0, cut).isEmpty()) {
        runs.remove(0);
      }
    }
  }

  /** Removes the last character that is not white space, and any white space after it. */
  public void dropLast() {
    StringBuilder text = last().text;
    text.setLength(Math.max(0, text.toString().stripTrailing().length() - 1));
  }

  public StyledParagraphText withoutCode() {
    var text = new StyledParagraphText();
    runs.forEach(run -> text.add(run.text.toString(), run.style.withoutCode()));
    return text;
  }

  public boolean allStylesMatch(Predicate<Style> test) {
    return !isBlank()
        && runs.stream().allMatch(run -> run.text.toString().isBlank() || test.test(run.style));
  }

  public boolean isBlank() {
    return runs.stream().allMatch(run -> run.text.toString().isBlank());
  }

  public String plain() {
    return runs.stream().map(Run::text).collect(joining());
  }

  public String markdown() {
    return markdown(true);
  }

  /** Returns the Markdown without bold markup, for headings, which are bold anyway. */
  public String markdownWithoutBold() {
    return markdown(false);
  }

  private String markdown(boolean withBold) {
    var out = new StringBuilder();
    // Code spans go inside the other markup, so that a bold phrase with code in it
    // stays one phrase.
    for (int from = 0, to = 0; from < runs.size(); from = to) {
      Style style = runs.get(from).style.withoutCode();
      var phrase = new StringBuilder();
      for (; to < runs.size() && runs.get(to).style.withoutCode().equals(style); to++) {
        Run run = runs.get(to);
        phrase.append(
            byLine(run.text, run.style.code ? Strings::codeSpan : StyledParagraphText::escaped));
      }
      out.append(byLine(phrase, words -> withMarkup(words, style, withBold)));
    }
    return out.toString().replaceAll("\\h+", " ").replaceAll(" ?\n\\s*", "\n").strip();
  }

  /**
   * Applies markup to each line. Markdown's delimiters must touch the text, so white space at the
   * start and end of a line stays outside them.
   */
  private static String byLine(StringBuilder text, UnaryOperator<String> mark) {
    return WORDS
        .matcher(text)
        .replaceAll(words -> Matcher.quoteReplacement(mark.apply(words.group())));
  }

  private static String escaped(String words) {
    return MARKUP.matcher(words).replaceAll("\\\\$0");
  }

  private static String withMarkup(String words, Style style, boolean withBold) {
    String bold = style.bold && withBold ? "**" + words + "**" : words;
    String struck = style.struck ? "~~" + bold + "~~" : bold;
    return style.link.isEmpty() || style.link.equals(words)
        ? struck
        : "[" + struck + "](" + style.link + ")";
  }

  private Run last() {
    return runs.get(runs.size() - 1);
  }
}
