package dev.tenon.flow;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A question for a person. The first option is the recommended one; free text is always allowed.
 */
public record Question(String prompt, List<String> options, Manner manner, @Nullable Path file) {
  /** How a question is answered. */
  public enum Manner {
    CHOICE,
    PERSONAL,
    VERBATIM
  }

  public static Question of(String prompt, String... options) {
    return new Question(prompt, List.of(options), Manner.CHOICE, null);
  }

  /** One that the user has asked to be asked, so that {@code --yes} does not answer it. */
  public static Question personal(String prompt, String... options) {
    return new Question(prompt, List.of(options), Manner.PERSONAL, null);
  }

  /** One whose answer may be a number that names no option. */
  public static Question verbatim(String prompt, String recommended) {
    return new Question(prompt, List.of(recommended), Manner.VERBATIM, null);
  }

  /** One that is answered when a file has been edited. A terminal opens the user's editor on it. */
  public static Question editing(String prompt, Path file) {
    return new Question(prompt, List.of("done"), Manner.PERSONAL, file);
  }

  /** The option that an answer names, by its number or the start of its text; else the answer. */
  public String interpret(String answer) {
    String text = answer.strip();
    if (manner == Manner.VERBATIM) {
      return Approval.isYes(text) ? options.get(0) : text;
    }
    Optional<String> exact = options.stream().filter(text::equalsIgnoreCase).findFirst();
    if (exact.isPresent()) {
      return exact.get();
    }
    if (text.matches("[1-9]\\d?") && Integer.parseInt(text) <= options.size()) {
      return options.get(Integer.parseInt(text) - 1);
    }
    List<String> begun =
        options.stream()
            .filter(option -> option.regionMatches(true, 0, text, 0, text.length()))
            .toList();
    return begun.size() == 1 ? begun.get(0) : text;
  }
}
