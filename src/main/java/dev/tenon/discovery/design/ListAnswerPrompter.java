package dev.tenon.discovery.design;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.flow.Flow;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Asks the user questions, most of which take a list as their answer. A question is repeated until
 * its answer is usable.
 */
final class ListAnswerPrompter {
  private static final String SKIP = "skip";
  private static final Pattern NOTHING =
      Pattern.compile("(?is)(?:none|nothing|no|n/a|-)\\s*(?:[.!]|[:,]\\s*(.*))?");

  /** One item of an answer such as {@code a > b: what; b > c: what}. */
  record Arrow(String from, String to, String label) {
    private static final Pattern FORM = Pattern.compile("(.+?)\\s*-?>\\s*(.+?)\\s*:\\s*(.+)");

    static List<Arrow> parseAll(String answer) {
      return splitItems(answer).stream()
          .map(FORM::matcher)
          .filter(Matcher::matches)
          .map(found -> new Arrow(found.group(1), found.group(2), found.group(3)))
          .toList();
    }

    static List<String> syntaxProblems(String answer) {
      return splitItems(answer).stream()
          .filter(FORM.asMatchPredicate().negate())
          .map(item -> "\"" + item + "\" is not in the form `a > b: what`")
          .toList();
    }
  }

  private final Flow flow;
  private final String heading;
  private final boolean optional;
  private boolean begun;
  private boolean stopped;

  ListAnswerPrompter(Flow flow) {
    this(flow, "", false);
  }

  private ListAnswerPrompter(Flow flow, String heading, boolean optional) {
    this.flow = flow;
    this.heading = heading;
    this.optional = optional;
  }

  /** Starts a group of questions. The heading is shown before the first question. */
  ListAnswerPrompter startGroup(String heading) {
    return new ListAnswerPrompter(flow, heading + "\n", false);
  }

  /** Like {@link #startGroup}, but the user may skip one question or all the remaining ones. */
  ListAnswerPrompter startOptionalGroup(String heading) {
    return new ListAnswerPrompter(
        flow, heading + " Answer `skip` to skip a question, or `stop` to skip the rest.\n", true);
  }

  private String answer(String key, String prompt) {
    String lead = begun ? "" : heading;
    begun = true;
    String answer = stopped ? SKIP : flow.ask(key, Question.of(lead + prompt));
    stopped |= optional && NonAnswerDetector.isStop(answer);
    return stopped ? SKIP : answer;
  }

  /** Repeats the question until {@code faults} finds nothing wrong with the answer. */
  String askUntilValid(String key, String prompt, Function<String, List<String>> faults) {
    String complaint = "";
    for (int round = 1; ; round++) {
      String answer = answer(DocumentApprovalPrompt.key(key, round), complaint + prompt).strip();
      List<String> found = faults.apply(answer);
      if (found.isEmpty()) {
        return answer;
      }
      complaint = "That answer cannot be used: " + String.join("; ", found) + ".\n";
    }
  }

  String askRequired(String key, String prompt) {
    return askUntilValid(
        key,
        prompt,
        answer ->
            splitItems(answer).isEmpty()
                ? List.of("this question needs an answer, and cannot be skipped")
                : List.of());
  }

  /** Asks a question that the user may skip. */
  String askOptional(String key, String prompt) {
    return NonAnswerDetector.orUnsettled(answer(key, prompt + (optional ? "" : " Or `skip`.")));
  }

  List<String> askOptionalList(String key, String prompt) {
    List<String> items = splitItems(askOptional(key, prompt + " Put `;` between them."));
    return items.isEmpty() ? List.of(NonAnswerDetector.UNSETTLED) : items;
  }

  List<String> askNonEmptyList(String key, String prompt) {
    return splitItems(askRequired(key, prompt + " Put `;` between them."));
  }

  List<String> askList(String key, String prompt) {
    return splitItems(answer(key, prompt + " Put `;` between them, or answer none."));
  }

  static List<String> splitItems(String answer) {
    return NOTHING.matcher(answer.strip()).matches() || NonAnswerDetector.isUnknown(answer)
        ? List.of()
        : Stream.of(answer.split("[;\n]"))
            .map(item -> item.strip().replaceFirst("^[-*] ", ""))
            .filter(item -> !item.isEmpty())
            .distinct()
            .toList();
  }

  /**
   * Returns the reason in an answer such as "none: it has no server", which is the part after the
   * colon.
   */
  static String reasonForNone(String answer) {
    if (NonAnswerDetector.isUnknown(answer)) {
      return NonAnswerDetector.UNSETTLED;
    }
    Matcher nothing = NOTHING.matcher(answer.strip());
    return nothing.matches() ? requireNonNullElse(nothing.group(1), "") : "";
  }

  /** Returns the part before the colon of an item such as "name: more text". */
  static String itemName(String item) {
    return item.split(":\\s", 2)[0].strip();
  }

  static String itemDetail(String item) {
    return item.substring(itemName(item).length()).replaceFirst("^\\s*:", "").strip();
  }
}
