package dev.tenon.flow;

import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A question for a person. The first option is the recommended one. Free text is a valid answer
 * unless the question is closed.
 *
 * @param storedPrompt the version of the prompt that is kept on disk while the question waits, and
 *     shown on the board
 */
public record Question(
    String prompt, List<String> options, Style style, @Nullable Path file, String storedPrompt) {
  /** How a question is answered. */
  public enum Style {
    CHOICE,
    /** Only an option is an answer. */
    CLOSED,
    PERSONAL,
    VERBATIM
  }

  public static Question of(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.CHOICE, null, prompt);
  }

  /** Creates a question that is repeated until the user chooses one of the options. */
  public static Question closed(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.CLOSED, null, prompt);
  }

  /** Creates a question that the user explicitly wanted, so {@code --yes} does not answer it. */
  public static Question personal(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.PERSONAL, null, prompt);
  }

  /** Creates a question whose answer is taken as typed, so a number does not select an option. */
  public static Question verbatim(String prompt, String recommended) {
    return new Question(prompt, List.of(recommended), Style.VERBATIM, null, prompt);
  }

  /** Creates a question that asks the user to edit a file. A terminal opens the user's editor. */
  public static Question editing(String prompt, Path file) {
    return new Question(prompt, List.of("done"), Style.PERSONAL, file, prompt);
  }

  /** Returns a copy that stores this text instead of a prompt that quotes private content. */
  public Question withStoredPrompt(String text) {
    return new Question(prompt, options, style, file, text);
  }

  /**
   * Returns the option that an answer selects, by its number, by the start of its text, or by a
   * synonym of yes or no. If the answer selects no option, it is returned as free text.
   */
  public String interpret(String answer) {
    String text = answer.strip();
    if (style == Style.VERBATIM) {
      return CommandApprovalPrompt.isYes(text) ? options.get(0) : text;
    }
    Optional<String> exact = option(text);
    if (exact.isPresent()) {
      return exact.get();
    }
    if (text.matches("[1-9]\\d?") && Integer.parseInt(text) <= options.size()) {
      return options.get(Integer.parseInt(text) - 1);
    }
    List<String> prefixMatches =
        options.stream()
            .filter(option -> option.regionMatches(true, 0, text, 0, text.length()))
            .toList();
    if (prefixMatches.size() == 1) {
      return prefixMatches.get(0);
    }
    // If another option is recommended, "ok" may mean that option and not "yes". The text is then
    // returned unchanged, for the workflow to interpret.
    Optional<String> yes =
        option("yes").filter(found -> style == Style.CLOSED || found.equals(options.get(0)));
    return CommandApprovalPrompt.isYes(text)
        ? yes.orElse(text)
        : CommandApprovalPrompt.isNo(text) ? option("no").orElse(text) : text;
  }

  private Optional<String> option(String text) {
    return options.stream().filter(text::equalsIgnoreCase).findFirst();
  }

  /**
   * Returns the complaint about an interpreted answer that is invalid. A single digit that is not
   * an option's number counts as a typing error and not as free text.
   */
  Optional<String> validationError(String answer) {
    boolean isTypo = style != Style.VERBATIM && !options.isEmpty() && answer.matches("\\d");
    if (options.contains(answer) || (!isTypo && style != Style.CLOSED)) {
      return Optional.empty();
    }
    return Optional.of(
        "\""
            + Strings.head(Strings.oneLine(answer), 40)
            + "\" is none of the options. Give an option's number"
            + (style == Style.CLOSED ? " or its first word." : ", or answer in words."));
  }

  public Question withPrefix(String lead) {
    return new Question(lead + prompt, options, style, file, lead + storedPrompt);
  }
}
