package dev.tenon.discovery.design;

import java.util.List;

/** Validates and parses the answers that a user types in the design interview without a model. */
final class DesignAnswerParser {
  private DesignAnswerParser() {}

  static List<String> problems(DesignSectionKind topic, String answer) {
    if (ListAnswerPrompter.splitItems(answer).isEmpty()) {
      return ListAnswerPrompter.reasonForNone(answer).isBlank()
          ? List.of("say why it does not apply")
          : List.of();
    } else if (topic != DesignSectionKind.STATES) {
      return List.of();
    }
    List<String> faults = ListAnswerPrompter.Arrow.syntaxProblems(answer);
    return faults.isEmpty()
        ? parseStateMachine(answer).unreachableStates().stream()
            .map(state -> "nothing leads from the first state to " + state)
            .toList()
        : faults;
  }

  static DesignDetails.StateMachine parseStateMachine(String answer) {
    List<ListAnswerPrompter.Arrow> arrows = ListAnswerPrompter.Arrow.parseAll(answer);
    return new DesignDetails.StateMachine(
        "Life cycle",
        arrows.get(0).from(),
        arrows.stream()
            .map(
                arrow ->
                    new DesignDetails.Transition(
                        arrow.from(), arrow.to(), arrow.label(), null, null))
            .toList());
  }

  /**
   * Parses an item such as "Order: id, Customer". A field that is named like an entity becomes a
   * relation to that entity.
   */
  static DesignDetails.Entity parseEntity(String item, List<String> all) {
    List<String> fields = List.of(ListAnswerPrompter.itemDetail(item).split(",\\s*"));
    return new DesignDetails.Entity(
        ListAnswerPrompter.itemName(item),
        fields,
        all.stream()
            .map(ListAnswerPrompter::itemName)
            .filter(fields::contains)
            .map(
                other ->
                    new DesignDetails.Relation(
                        other, DesignDetails.Cardinality.MANY_TO_ONE, "refers to"))
            .toList());
  }
}
