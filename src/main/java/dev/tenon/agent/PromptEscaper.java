package dev.tenon.agent;

import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Escapes a prompt for an agent that cannot be told to take it as plain text. Such an agent runs a
 * prompt that starts with a slash as a command, and replaces {@code @file} with the file's content.
 * The backslash reaches the model, so as little as possible is escaped, and the prompt says so.
 */
final class PromptEscaper {
  private static final Pattern PATH_MENTION =
      Pattern.compile("(?<![\\w\\\\])@(?=([\\w~./-]*[\\w/]))");
  // Gemini CLI also finds a mention in the middle of a word.
  private static final Pattern ANY_MENTION =
      Pattern.compile("(?<!\\\\)@(?=([^\\s,;!?()\\[\\]{}\"'`:#]*[^\\s,;!?()\\[\\]{}\"'`:#.]))");
  private static final String EXPLANATION =
      "In this message a backslash was put before some at signs, so that they are not taken for file names. That backslash is not in the files, and you must not write it.\n\n";

  private PromptEscaper() {}

  /** Escapes the mentions of paths that exist. */
  static String escapePaths(String prompt, Path directory) {
    return escape(prompt, PATH_MENTION, word -> isPath(word, directory));
  }

  /** Also escapes each mention that is a pattern or a part of one of these file names. */
  static String escapeSearches(String prompt, Path directory, List<String> files) {
    String names = String.join("\n", files).toLowerCase(Locale.ROOT);
    return escape(
        prompt,
        ANY_MENTION,
        word ->
            word.contains("*")
                || names.contains(word.toLowerCase(Locale.ROOT))
                || isPath(word, directory));
  }

  private static String escape(String prompt, Pattern mention, Predicate<String> expands) {
    String escaped =
        mention.matcher(prompt).replaceAll(found -> expands.test(found.group(1)) ? "\\\\@" : "@");
    if (!escaped.equals(prompt)) {
      return EXPLANATION + escaped;
    }
    return prompt.stripLeading().startsWith("/") ? "Your task:\n" + prompt : prompt;
  }

  private static boolean isPath(String word, Path directory) {
    return word.startsWith("~")
        || FileOperations.tryResolve(directory, word).filter(Files::exists).isPresent();
  }
}
