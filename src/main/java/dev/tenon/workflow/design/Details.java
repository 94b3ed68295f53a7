package dev.tenon.workflow.design;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.StoredAs;
import dev.tenon.workflow.document.Md;
import dev.tenon.workflow.plan.DraftRules;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a design says on each {@link Topic}. */
@StoredAs("Details")
record Details(
    List<Section> sections, @Nullable List<Machine> machines, @Nullable List<Entity> entities) {
  static final Details NONE = new Details(List.of(), null, null);

  @StoredAs("Section")
  record Section(
      Topic topic,
      @Nullable List<List<String>> rows,
      @JsonPropertyDescription("Why it does not apply, in place of rows")
          @Nullable String leftOut) {}

  @StoredAs("Machine")
  record Machine(
      String name,
      @JsonPropertyDescription("The first state") String start,
      List<Transition> transitions) {
    List<String> states() {
      return Stream.concat(
              Stream.of(start), transitions.stream().flatMap(step -> Stream.of(step.from, step.to)))
          .distinct()
          .toList();
    }

    List<String> unreachable() {
      var reached = new HashSet<>(Set.of(start));
      for (int round = 0; round < transitions.size(); round++) {
        reached.addAll(
            transitions.stream()
                .filter(step -> reached.contains(step.from))
                .map(Transition::to)
                .toList());
      }
      return states().stream().filter(state -> !reached.contains(state)).toList();
    }
  }

  @StoredAs("Transition")
  record Transition(
      String from, String to, String trigger, @Nullable String guard, @Nullable String effect) {}

  @StoredAs("Entity")
  record Entity(
      String name,
      @JsonPropertyDescription("Each with its type and constraints") List<String> fields,
      @Nullable List<Relation> relations) {}

  @StoredAs("Cardinality")
  enum Cardinality {
    ONE_TO_ONE,
    ONE_TO_MANY,
    MANY_TO_ONE,
    MANY_TO_MANY
  }

  @StoredAs("Relation")
  record Relation(
      @JsonPropertyDescription("An entity's name") String to,
      Cardinality cardinality,
      String label) {}

  private Stream<Section> on(Topic topic) {
    return sections.stream().filter(section -> section.topic == topic);
  }

  private List<List<String>> rows(Topic topic) {
    return on(topic).flatMap(section -> DraftRules.orNone(section.rows).stream()).toList();
  }

  private boolean has(Topic topic) {
    return topic == Topic.STATES
        ? !DraftRules.orNone(machines).isEmpty()
        : !rows(topic).isEmpty() || (topic == Topic.DATA && !DraftRules.orNone(entities).isEmpty());
  }

  private Optional<String> whyLeftOut(Topic topic) {
    return on(topic)
        .flatMap(section -> Stream.ofNullable(section.leftOut))
        .filter(reason -> !reason.isBlank() && !has(topic))
        .findFirst();
  }

  List<String> problems() {
    List<String> problems = Replies.placeholders(this);
    for (Topic topic : Topic.values()) {
      if (!has(topic) && whyLeftOut(topic).isEmpty()) {
        problems.add(topic + " is missing: give it, or say under `leftOut` why it does not apply");
      }
      if (rows(topic).stream().anyMatch(row -> row.size() != topic.columns.size())) {
        problems.add(
            topic == Topic.STATES
                ? "STATES has no rows: use `machines`"
                : "each row of " + topic + " has these cells: " + String.join(", ", topic.columns));
      }
    }
    for (Machine machine : DraftRules.orNone(machines)) {
      machine
          .unreachable()
          .forEach(
              state ->
                  problems.add(
                      machine.name + " cannot get from " + machine.start + " to " + state));
      if (machine.transitions.isEmpty()) {
        problems.add(machine.name + " has no transitions");
      }
    }
    List<String> names = DraftRules.orNone(entities).stream().map(Entity::name).toList();
    Replies.unique(names, problems);
    DraftRules.orNone(entities)
        .forEach(
            entity ->
                Replies.known(
                    DraftRules.orNone(entity.relations).stream().map(Relation::to),
                    names,
                    "a relation of " + entity.name,
                    problems));
    return problems;
  }

  String markdown() {
    return Stream.of(Topic.values())
        .filter(this::has)
        .map(topic -> "## " + topic.heading + "\n\n" + body(topic))
        .collect(joining("\n\n"));
  }

  String leftOut() {
    return Md.list(
        Stream.of(Topic.values())
            .flatMap(
                topic -> whyLeftOut(topic).map(reason -> topic.heading + ": " + reason).stream())
            .toList());
  }

  private String body(Topic topic) {
    var parts = new ArrayList<String>();
    if (topic == Topic.STATES) {
      for (Machine machine : DraftRules.orNone(machines)) {
        parts.add("### " + Md.line(machine.name));
        parts.add(Diagrams.states(machine));
        parts.add(
            Md.table(
                List.of("Transition", "Guard and effect"),
                machine.transitions.stream()
                    .filter(step -> step.guard != null || step.effect != null)
                    .map(
                        step ->
                            List.of(
                                step.from + " → " + step.to,
                                Stream.concat(
                                        Stream.ofNullable(step.guard)
                                            .map(guard -> "Only if: " + guard),
                                        Stream.ofNullable(step.effect)
                                            .map(effect -> "Then: " + effect))
                                    .collect(joining(". "))))));
      }
    } else if (topic == Topic.DATA && entities != null && !entities.isEmpty()) {
      if (entities.stream().anyMatch(entity -> !DraftRules.orNone(entity.relations()).isEmpty())) {
        parts.add(Diagrams.data(entities));
      }
      parts.add(
          Md.table(
              List.of("Entity", "Fields"),
              entities.stream()
                  .map(entity -> List.of(entity.name, String.join("; ", entity.fields)))));
    }
    // A person answers in sentences.
    parts.add(
        rows(topic).stream().allMatch(row -> row.size() == 1)
            ? Md.list(rows(topic).stream().map(row -> row.get(0)).toList())
            : Md.table(topic.columns, rows(topic).stream()));
    return parts.stream().filter(part -> !part.isEmpty()).collect(joining("\n\n"));
  }
}
