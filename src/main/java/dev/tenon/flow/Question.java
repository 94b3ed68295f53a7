package dev.tenon.flow;

import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A question for a person. The first option is the recommended one; free text is always allowed.
 *
 * @param stored the prompt as it is kept on disk while it waits, and shown on the board
 */
public record Question(
    String prompt, List<String> options, Manner manner, @Nullable Path file, String stored) {
  /** How a question is answered. */
  public enum Manner {
    CHOICE,
    /** Only an option is an answer. */
    CLOSED,
    PERSONAL,
    VERBATIM
  }

  public static Question of(String prompt, String... options) {
    return new Question(prompt, List.of(options), Manner.CHOICE, null, prompt);
  }

  /** One that is asked again until an option is chosen. */
  public static Question closed(String prompt, String... options) {
    return new Question(prompt, List.of(options), Manner.CLOSED, null, prompt);
  }

  /** One that the user has asked to be asked, so that {@code --yes} does not answer it. */
  public static Question personal(String prompt, String... options) {
    return new Question(prompt, List.of(options), Manner.PERSONAL, null, prompt);
  }

  /** One whose answer may be a number that names no option. */
  public static Question verbatim(String prompt, String recommended) {
    return new Question(prompt, List.of(recommended), Manner.VERBATIM, null, prompt);
  }

  /** One that is answered when a file has been edited. A terminal opens the user's editor on it. */
  public static Question editing(String prompt, Path file) {
    return new Question(prompt, List.of("done"), Manner.PERSONAL, file, prompt);
  }

  /** For a prompt that quotes what must not be kept. */
  public Question storedAs(String text) {
    return new Question(prompt, options, manner, file, text);
  }

  /**
   * The option that an answer names, by its number, the start of its text, or another word for yes
   * or no; else the answer.
   */
  public String interpret(String answer) {
    String text = answer.strip();
    if (manner == Manner.VERBATIM) {
      return ApprovalPrompt.isYes(text) ? options.get(0) : text;
    }
    Optional<String> exact = option(text);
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
    if (begun.size() == 1) {
      return begun.get(0);
    }
    // Where something else is recommended, an "ok" may agree to that, so the asker reads it.
    Optional<String> yes =
        option("yes").filter(found -> manner == Manner.CLOSED || found.equals(options.get(0)));
    return ApprovalPrompt.isYes(text)
        ? yes.orElse(text)
        : ApprovalPrompt.isNo(text) ? option("no").orElse(text) : text;
  }

  private Optional<String> option(String text) {
    return options.stream().filter(text::equalsIgnoreCase).findFirst();
  }

  /** Why an interpreted answer cannot be taken. A lone digit is a slip, not a free answer. */
  Optional<String> fault(String answer) {
    boolean slip = manner != Manner.VERBATIM && !options.isEmpty() && answer.matches("\\d");
    if (options.contains(answer) || (!slip && manner != Manner.CLOSED)) {
      return Optional.empty();
    }
    return Optional.of(
        "\""
            + Strings.head(Strings.oneLine(answer), 40)
            + "\" is none of the options. Give an option's number"
            + (manner == Manner.CLOSED ? " or its first word." : ", or answer in words."));
  }

  public Question after(String lead) {
    return new Question(lead + prompt, options, manner, file, lead + stored);
  }
}
