package dev.tenon.setup.skills;

import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.system.Strings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Asks a person to pick items from a numbered list. {@code --yes} never picks for the user. */
final class NumberedListPicker {
  private NumberedListPicker() {}

  static <T> List<T> pick(
      FlowSession session, String key, String list, List<T> items, Function<T, String> name) {
    String prompt =
        list
            + "\n\n"
            + (session.responders().isAttended()
                ? ""
                : "Ask your user this question, and reply with their answer. ")
            + "Which of these should be scanned and installed? Give numbers or names, as in `1, 2`, or `all` or `none`.";
    String fault = "";
    // An answer that is not understood stays in the journal, so each repeat needs a new key.
    for (int round = 1; ; round++) {
      String answer =
          session
              .flow()
              .ask(round == 1 ? key : key + "-" + round, Question.personal(fault + prompt));
      if (answer.matches("(?i)(?:none|no|skip(?: all)?|0)\\W*")) {
        return List.of();
      }
      if (answer.equalsIgnoreCase("all")) {
        return items;
      }
      List<List<T>> picks =
          Arrays.stream(answer.split("[,\\s]+"))
              .filter(word -> !word.isEmpty() && !word.equals("and"))
              .map(
                  word ->
                      IntStream.range(0, items.size())
                          .filter(
                              at ->
                                  word.equals(String.valueOf(at + 1))
                                      || word.equalsIgnoreCase(name.apply(items.get(at))))
                          .mapToObj(items::get)
                          .toList())
              .toList();
      if (!picks.isEmpty() && picks.stream().allMatch(pick -> pick.size() == 1)) {
        return picks.stream().map(pick -> pick.get(0)).distinct().toList();
      }
      fault =
          Strings.codeSpan(Strings.head(Strings.oneLine(answer), 60))
              + " does not say which of these you mean.\n";
    }
  }
}
