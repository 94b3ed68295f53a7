package dev.tenon.flow;

import java.util.List;
import java.util.Optional;

/**
 * A question for a person. The first option is the recommended one; free text is always allowed.
 */
public record Question(String prompt, List<String> options, boolean personal) {
  public static Question of(String prompt, String... options) {
    return new Question(prompt, List.of(options), false);
  }

  /** One that the user has asked to be asked, so that {@code --yes} does not answer it. */
  public static Question personal(String prompt, String... options) {
    return new Question(prompt, List.of(options), true);
  }

  /** The option that an answer names, by its number or the start of its text; else the answer. */
  public String interpret(String answer) {
    String text = answer.strip();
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
