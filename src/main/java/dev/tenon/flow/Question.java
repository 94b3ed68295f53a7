package dev.tenon.flow;

import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A question for a person. The first option is the recommended one. Free text is a valid answer
 * unless the question is closed.
 *
 * @param storedPrompt the version of the prompt that is kept on disk while the question waits, and
 *     shown on the board
 * @param approval whether the answer permits something, so that it must be typed and Enter will not
 *     do
 * @param items what the board offers as check boxes, or nothing. The answer lists their numbers.
 */
public record Question(
    String prompt,
    List<String> options,
    Style style,
    @Nullable Path file,
    String storedPrompt,
    boolean approval,
    List<String> items) {
  private static final Pattern QUOTED = Pattern.compile("[\"“]([^\"“”]+)[\"”]");
  private static final Pattern OPTION_NUMBER = Pattern.compile("[1-9]\\d?");
  private static final Pattern ONLY_NUMBERS = Pattern.compile("[\\d\\h.,%–-]*\\d%?");
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?is)(?:(?:up to|at most|at least|about|under|over|every|after|only|max\\w*\\.?)\\h+|[<>~≤≥$€£]\\h*)?(\\d++).*");
  private static final Pattern ASKS_COUNT = Pattern.compile("(?i)\\bhow many\\b[^.?\\n]*\\?");

  /** How a question is answered. */
  public enum Style {
    CHOICE,
    /** Only an option is an answer. */
    CLOSED,
    PERSONAL,
    VERBATIM
  }

  public static Question of(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.CHOICE, null, prompt, false, List.of());
  }

  /** Creates a question that is repeated until the user chooses one of the options. */
  public static Question closed(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.CLOSED, null, prompt, false, List.of());
  }

  /** Creates a question that the user explicitly wanted, so {@code --yes} does not answer it. */
  public static Question personal(String prompt, String... options) {
    return new Question(prompt, List.of(options), Style.PERSONAL, null, prompt, false, List.of());
  }

  /** Creates a question whose answer is taken as typed, so a number does not select an option. */
  public static Question verbatim(String prompt, String recommended) {
    return new Question(
        prompt, List.of(recommended), Style.VERBATIM, null, prompt, false, List.of());
  }

  /** Creates a question that asks the user to edit a file. A terminal opens the user's editor. */
  public static Question editing(String prompt, Path file) {
    return new Question(prompt, List.of("done"), Style.PERSONAL, file, prompt, false, List.of());
  }

  /** Returns a copy that asks for permission to run, write, publish or spend something. */
  public Question asApproval() {
    return new Question(prompt, options, style, file, storedPrompt, true, items);
  }

  /**
   * Returns a copy that the board shows as this text and a check box for each item. The recommended
   * answer says which are ticked.
   */
  public Question asChecklist(String text, List<String> newItems) {
    return new Question(prompt, options, style, file, text, approval, newItems);
  }

  /** Returns a copy that stores this text instead of a prompt that quotes private content. */
  public Question withStoredPrompt(String text) {
    return new Question(prompt, options, style, file, text, approval, items);
  }

  /**
   * Whether a number could be meant as an answer of its own. A terminal then labels the options
   * with letters, and takes a number as it is typed.
   */
  public boolean expectsNumber() {
    return options.stream().anyMatch(AMOUNT.asMatchPredicate()) || asksForCount();
  }

  // An approval may show a document that has such a question in it.
  private boolean asksForCount() {
    return style != Style.CLOSED && !options.contains("yes") && ASKS_COUNT.matcher(prompt).find();
  }

  /**
   * Returns the reply that means exactly this text, and not the option whose number or beginning it
   * is.
   */
  public static String literal(String text, List<String> options) {
    return new Question("", options, Style.CHOICE, null, "", false, List.of())
            .canAbbreviateOption(text.strip())
        ? "\"" + text.strip() + "\""
        : text;
  }

  private boolean canAbbreviateOption(String text) {
    return !options.isEmpty()
        && !text.isEmpty()
        && option(text).isEmpty()
        && (text.matches("\\d+") || !optionsStartingWith(text).isEmpty());
  }

  /**
   * Returns the text of a reply that {@link #literal} or the user has put in quotes. Any other
   * quotes are part of the answer.
   */
  private Optional<String> unquote(String reply) {
    return Optional.of(QUOTED.matcher(reply))
        .filter(Matcher::matches)
        .map(found -> found.group(1).strip())
        .filter(text -> canAbbreviateOption(text) || option(text).isPresent());
  }

  /**
   * Returns a request to reply again, if a reply is a number that could mean either an option or
   * itself. If the same number comes back, {@link #interpret} takes it as itself.
   */
  Optional<String> ambiguity(String reply) {
    String text = reply.strip();
    return optionNumbered(text)
        .filter(option -> isOwnNumber(text))
        .map(
            option ->
                "The reply "
                    + text
                    + " could mean the option "
                    + Strings.codeSpan(option)
                    + ", or "
                    + text
                    + " itself. For the option, reply "
                    + Strings.codeSpan(option)
                    + ". For "
                    + text
                    + " itself, reply \""
                    + text
                    + "\" with the quotes.");
  }

  private Optional<String> optionNumbered(String text) {
    return Optional.of(text)
        .filter(OPTION_NUMBER.asMatchPredicate())
        .map(Integer::parseInt)
        .filter(number -> number <= options.size() && option(text).isEmpty())
        .map(number -> options.get(number - 1));
  }

  /** Whether a number has as good a claim to be the answer itself as to be an option's number. */
  private boolean isOwnNumber(String number) {
    if (style == Style.VERBATIM || style == Style.CLOSED) {
      return style == Style.VERBATIM;
    }
    boolean readingsAgree =
        optionNumbered(number).filter(option -> statesAmount(option, number)).isPresent();
    return options.stream().anyMatch(ONLY_NUMBERS.asMatchPredicate())
        || (!readingsAgree
            && (asksForCount()
                || options.stream().anyMatch(option -> statesAmount(option, number))));
  }

  private static boolean statesAmount(String option, String number) {
    Matcher amount = AMOUNT.matcher(option);
    return amount.matches() && amount.group(1).equals(number);
  }

  /** A number must not be cut: "3" begins "3 days", but not "30 days" or "3-5". */
  private List<String> optionsStartingWith(String text) {
    return options.stream()
        .filter(option -> option.regionMatches(true, 0, text, 0, text.length()))
        .filter(
            option ->
                !text.matches("(?s).*\\d")
                    || option.substring(text.length()).matches("(?s)|\\h*\\p{L}.*"))
        .toList();
  }

  /**
   * Returns the option that an answer selects, by its text, its number, the start of its text, or a
   * synonym of yes or no. If the answer selects no option, it is returned as free text.
   */
  public String interpret(String answer) {
    String text = answer.strip();
    Optional<String> quoted = unquote(text);
    if (quoted.isPresent()) {
      return option(quoted.get()).orElse(quoted.get());
    }
    if (style == Style.VERBATIM) {
      return CommandApprovalPrompt.isYes(text) ? options.get(0) : text;
    }
    Optional<String> exact = option(text);
    if (exact.isPresent()) {
      return exact.get();
    }
    Optional<String> numbered = optionNumbered(text);
    if (numbered.isPresent()) {
      return isOwnNumber(text) ? text : numbered.get();
    }
    List<String> prefixMatches = optionsStartingWith(text);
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
   * Returns the complaint about a reply that is invalid. A single digit that is not an option's
   * number counts as a typing error, unless the question expects a number or the digit is in
   * quotes.
   */
  Optional<String> validationError(String reply) {
    String answer = interpret(reply);
    boolean isTypo =
        style != Style.VERBATIM
            && !options.isEmpty()
            && reply.strip().matches("\\d")
            && !expectsNumber();
    if (options.contains(answer) || (!isTypo && style != Style.CLOSED)) {
      return Optional.empty();
    }
    return Optional.of(
        "\""
            + Strings.head(Strings.oneLine(answer), 40)
            + "\" is not one of the options. "
            + (expectsNumber()
                ? "Give one of them as it is written."
                : "Give an option's number"
                    + (style == Style.CLOSED
                        ? " or its first word."
                        : ", or answer in words. To answer with a number that is not an option, put it in quotes.")));
  }

  public Question withPrefix(String lead) {
    return new Question(lead + prompt, options, style, file, lead + storedPrompt, approval, items);
  }
}
