package dev.tenon.discovery.design;

import dev.tenon.discovery.design.SystemArchitecture.Call;
import dev.tenon.discovery.design.SystemArchitecture.Component;
import dev.tenon.discovery.design.SystemArchitecture.Element;
import dev.tenon.discovery.design.SystemArchitecture.Kind;
import dev.tenon.flow.DecisionRecorder;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds a {@link SystemArchitecture} by asking the user, when no model is available. */
final class ArchitectureInterview {
  private static final String PEOPLE = "Which kinds of people use it?";
  private static final int LONGEST_NAME = 60;

  private final ListAnswerPrompter ask;
  private final DecisionRecorder decisions;
  private final Map<String, String> names = new LinkedHashMap<>();
  private final List<Element> elements = new ArrayList<>();

  ArchitectureInterview(ListAnswerPrompter ask, DecisionRecorder decisions) {
    this.decisions = decisions;
    this.ask = ask;
  }

  SystemArchitecture run(DesignRequirements designRequirements, DesignAlternatives.Choice choice) {
    String reason = ask.askOptional("reason", "Why " + choice.alternative().name() + "?");
    add(Kind.PERSON, people());
    add(Kind.EXTERNAL, ask.askList("externals", "Which other systems does it work with?"));
    add(
        Kind.CONTAINER,
        ask.askNonEmptyList(
            "containers", "Which programs does it consist of, such as `Server: Java 17`?"));
    add(
        Kind.STORE,
        ask.askList("stores", "Where does it keep data, such as `Orders: PostgreSQL`?"));
    var purposes = new LinkedHashMap<String, String>();
    for (String item :
        ask.askNonEmptyList(
            "components",
            "Which components must be built, such as `Cart: holds the items`? List the earliest first.")) {
      purposes.put(
          registerId(ListAnswerPrompter.itemName(item)),
          ListAnswerPrompter.itemDetail(item).isEmpty()
              ? item
              : ListAnswerPrompter.itemDetail(item));
    }
    List<String> componentIds = List.copyOf(purposes.keySet());
    var covering = new HashMap<String, List<String>>();
    designRequirements
        .requirements()
        .forEach(
            requirement ->
                covering.put(
                    requirement.id(),
                    oneOrMore(
                        "cover-" + SafeNames.key(requirement.id()),
                        requirement.id() + " " + requirement.text() + "\nWhich components meet it?",
                        componentIds)));
    List<String> programs =
        elements.stream()
            .filter(element -> element.kind() == Kind.CONTAINER)
            .map(Element::id)
            .toList();
    var components = new ArrayList<Component>();
    for (String id : componentIds) {
      String name = names.getOrDefault(id, id);
      List<String> before = componentIds.subList(0, componentIds.indexOf(id));
      components.add(
          new Component(
              id,
              name,
              oneOrMore("in-" + id, "Which program is " + name + " part of?", programs).get(0),
              purposes.getOrDefault(id, name),
              before.isEmpty()
                  ? List.of()
                  : pick(
                      "needs-" + id,
                      "What does " + name + " need, if anything? Otherwise answer none.",
                      before,
                      0),
              designRequirements.ids().stream()
                  .filter(requirement -> covering.getOrDefault(requirement, List.of()).contains(id))
                  .toList(),
              SystemArchitecture.Priority.P1));
    }
    List<Call> steps = askMainFlow();
    return new SystemArchitecture(
        choice.alternative().summary().isBlank()
            ? choice.alternative().name()
            : choice.alternative().summary(),
        reason,
        elements,
        components,
        steps,
        List.of(new SystemArchitecture.Scenario("Main flow", steps)),
        null);
  }

  private List<String> people() {
    Optional<String> known = decisions.reuseAnswer(PEOPLE, QuestionTopic.USERS);
    if (known.isPresent()) {
      return ListAnswerPrompter.splitItems(known.get()).stream()
          .map(item -> Strings.head(item, LONGEST_NAME))
          .toList();
    }
    List<String> people = ask.askList("people", PEOPLE);
    if (!people.isEmpty()) {
      decisions.recordAnswer(PEOPLE, QuestionTopic.USERS, String.join("; ", people));
    }
    return people;
  }

  private void add(Kind kind, List<String> items) {
    items.forEach(
        item ->
            elements.add(
                new Element(
                    registerId(ListAnswerPrompter.itemName(item)),
                    ListAnswerPrompter.itemName(item),
                    kind,
                    ListAnswerPrompter.itemDetail(item))));
  }

  private String registerId(String name) {
    String id =
        TaskIdSequence.uniqueName(
            SafeNames.slug(name, 34).replaceFirst("^(?![a-z])", "c-"), names::containsKey);
    names.put(id, name);
    return id;
  }

  private List<String> oneOrMore(String key, String prompt, List<String> ids) {
    return ids.size() == 1 ? ids : pick(key, prompt, ids, 1);
  }

  private List<String> pick(String key, String prompt, List<String> ids, int least) {
    Function<String, List<String>> words =
        answer ->
            ListAnswerPrompter.splitItems(answer).stream()
                .flatMap(
                    item ->
                        find(item, ids).isPresent()
                            ? Stream.of(item)
                            : Stream.of(item.split(",\\s*")))
                .toList();
    String answer =
        ask.askUntilValid(
            key,
            prompt + " (" + String.join(", ", ids) + ")",
            given ->
                words.apply(given).size() < least
                    ? List.of("name at least one")
                    : unknownNameProblems(words.apply(given).stream(), ids));
    return words.apply(answer).stream()
        .flatMap(word -> find(word, ids).stream())
        .distinct()
        .toList();
  }

  private List<Call> askMainFlow() {
    List<String> ids = List.copyOf(names.keySet());
    String answer =
        ask.askUntilValid(
            "flow",
            "What happens in the main flow? Answer as in `a > b: what; b > c: what`, with "
                + String.join(", ", ids)
                + ".",
            given -> {
              var faults =
                  new ArrayList<>(
                      ListAnswerPrompter.splitItems(given).isEmpty()
                          ? List.of("give at least one step")
                          : ListAnswerPrompter.Arrow.syntaxProblems(given));
              faults.addAll(
                  unknownNameProblems(
                      ListAnswerPrompter.Arrow.parseAll(given).stream()
                          .flatMap(arrow -> Stream.of(arrow.from(), arrow.to())),
                      ids));
              return faults;
            });
    return ListAnswerPrompter.Arrow.parseAll(answer).stream()
        .map(
            arrow ->
                new Call(
                    find(arrow.from(), ids).orElseThrow(),
                    find(arrow.to(), ids).orElseThrow(),
                    arrow.label()))
        .toList();
  }

  private List<String> unknownNameProblems(Stream<String> words, List<String> ids) {
    return words
        .filter(word -> find(word, ids).isEmpty())
        .distinct()
        .map(word -> word + " is not in the list")
        .toList();
  }

  private Optional<String> find(String word, List<String> ids) {
    return ids.stream()
        .filter(id -> word.equalsIgnoreCase(id) || word.equalsIgnoreCase(names.get(id)))
        .findFirst();
  }
}
