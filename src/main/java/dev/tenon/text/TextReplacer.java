package dev.tenon.text;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Replaces a passage that a model has quoted. The quotation may have other line ends than the text.
 */
public final class TextReplacer {
  private TextReplacer() {}

  /**
   * Returns the text with {@code old} replaced. Unless that occurs exactly once, the text is
   * returned as it is, and the problem is reported in words that follow the file's name.
   */
  public static String replaceOnce(
      String text, String old, String replacement, Consumer<String> problems) {
    Matcher found =
        Pattern.compile(
                Stream.of(old.split("\\r\\n?|\\n", -1))
                    .map(Pattern::quote)
                    .collect(joining("(?>\\r\\n?|(?<!\\r)\\n)")))
            .matcher(text);
    boolean occurs = found.find();
    MatchResult match = found.toMatchResult();
    if (!occurs || (match.start() < text.length() && found.find(match.start() + 1))) {
      problems.accept(
          (occurs ? " contains more than once " : " does not contain ")
              + Strings.codeSpan(Strings.head(old, 200)));
      return text;
    }
    var lines = new TextLines(text, "");
    return TextSplice.apply(
        text,
        List.of(
            new TextSplice(
                match.start(),
                match.end(),
                Strings.printable(replacement)
                    .replace("\n", lines.lineEnd(lines.lineAt(match.start()))))));
  }
}
