package dev.tenon.discovery.design;

import dev.tenon.flow.NonAnswerDetector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Asks the user for the ways to build a feature, when no model is available.
 *
 * @param specified the approach that the spec has, or ""
 */
record ModelFreeAlternativesInterview(ListAnswerPrompter ask, String specified) {
  private static final String SPECIFIED = "As in the spec";

  DesignAlternatives run() {
    String question =
        specified.isEmpty()
            ? "In which ways could it be built?"
            : "The spec's approach is: " + specified + "\nIn which other ways could it be built?";
    var ways = new ArrayList<DesignAlternatives.Alternative>();
    for (String item :
        ListAnswerPrompter.splitItems(
            ask.askUntilValid(
                "ways",
                question + " Answer as in `name: how it works; name: how it works`.",
                this::problems))) {
      String name = ListAnswerPrompter.itemName(item);
      int number = ways.size() + 1;
      ways.add(
          new DesignAlternatives.Alternative(
              name,
              ListAnswerPrompter.itemDetail(item),
              List.of(
                  ask.askOptional("for-" + number, "What are the advantages of " + name + "?"),
                  ask.askOptional(
                      "against-" + number, "What are the disadvantages of " + name + "?")),
              ""));
    }
    if (!specified.isEmpty()) {
      // Release 0.1 asked for two ways or more, and a program may choose one of them by its number.
      ways.add(
          ways.size() < 2 ? 0 : ways.size(),
          new DesignAlternatives.Alternative(
              SPECIFIED,
              specified,
              List.of("The spec has chosen it", NonAnswerDetector.UNSETTLED),
              ""));
    }
    return new DesignAlternatives(List.of("For", "Against"), ways, null);
  }

  private List<String> problems(String answer) {
    List<String> names =
        Stream.concat(
                ListAnswerPrompter.splitItems(answer).stream().map(ListAnswerPrompter::itemName),
                Stream.of(SPECIFIED).filter(any -> !specified.isEmpty()))
            .toList();
    return names.stream().distinct().count() < Math.max(2, names.size())
        ? List.of("give two ways or more, each with its own name")
        : List.of();
  }
}
