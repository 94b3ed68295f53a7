package dev.tenon.pipeline.direct;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownLines;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first sentence of a request, which becomes its commit subject. It is never truncated.
 *
 * @param type the Conventional Commits type, guessed from the sentence's words
 */
record RequestHeadline(String sentence, String type) {
  private static final Pattern MARKUP =
      Pattern.compile("^(?:(?:#{1,6}|>|[-*+]|\\d{1,3}[.)]|\\[[ xX]])\\s+)+");
  private static final Pattern UNFINISHED_SENTENCE =
      Pattern.compile(
          "(?i)(?:,|\\b(?:a|an|the|to|of|in|on|at|by|for|from|with|into|as|and|or|that|is|when|if))$");
  private static final Pattern END =
      Pattern.compile(
          "(?<!\\b(?i:e\\.g|i\\.e|vs|etc|cf|mrs?|ms|dr|no|fig)|\\.|\\s|\\b\\p{Lu})[.!?](?=\\s)|[。！？]");
  private static final Pattern DOCS =
      Pattern.compile("\\b(?:readme|changelog|docs|documentation)\\b|\\.md\\b");

  static RequestHeadline of(String request) {
    String sentence = firstSentence(openingText(request)).replaceFirst("(?<=[^.\\s])[.。:]$", "");
    return new RequestHeadline(sentence, type(sentence.toLowerCase(Locale.ROOT)));
  }

  /** Returns the first line of prose, joined with the following lines that continue it. */
  private static String openingText(String request) {
    String stripped = Strings.printable(request).lines().map(String::strip).collect(joining("\n"));
    var text = new StringBuilder();
    for (String line : new MarkdownLines(stripped).withoutCode().lines().toList()) {
      if (text.isEmpty()) {
        if (hasWords(line)) {
          text.append(MARKUP.matcher(line).replaceFirst(""));
        }
      } else if (continues(text.toString(), line)) {
        text.append(' ').append(line);
      } else {
        break;
      }
    }
    return text.isEmpty() ? "Make the requested change" : Strings.oneLine(text.toString());
  }

  static boolean hasWords(String text) {
    return text.codePoints().anyMatch(Character::isLetterOrDigit);
  }

  private static boolean continues(String text, String line) {
    return !line.isEmpty()
        && !text.endsWith(":")
        && !MARKUP.matcher(line).find()
        && (!Character.isUpperCase(line.codePointAt(0))
            || UNFINISHED_SENTENCE.matcher(text).find());
  }

  /** A full stop inside quotes, backticks or brackets does not end the sentence. */
  private static String firstSentence(String text) {
    Matcher end = END.matcher(text);
    while (end.find()) {
      String before = text.substring(0, end.end());
      boolean closed =
          count(before, '`') % 2 == 0
              && count(before, '"') % 2 == 0
              && count(before, '(') <= count(before, ')')
              && count(before, '“') <= count(before, '”')
              && !before.matches(".*(?:^|\\s)'[^']*");
      if (closed) {
        return before;
      }
    }
    return text;
  }

  private static long count(String text, char wanted) {
    return text.chars().filter(found -> found == wanted).count();
  }

  private static String type(String sentence) {
    return switch (sentence.replaceFirst("^please\\W+", "").split("\\W", 2)[0]) {
      case "fix", "correct", "repair", "prevent", "stop" ->
          DOCS.matcher(sentence).find() ? "docs" : "fix";
      case "refactor", "rename", "extract", "simplify", "move", "inline" -> "refactor";
      case "bump", "upgrade", "pin" -> "chore";
      case "document" -> "docs";
      case "test" -> "test";
      default ->
          DOCS.matcher(sentence).find() ? "docs" : sentence.contains("typo") ? "fix" : "feat";
    };
  }
}
