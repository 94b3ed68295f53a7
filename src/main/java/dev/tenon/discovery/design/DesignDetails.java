package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.StoredAs;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a design says on each {@link DesignSectionKind}. */
@StoredAs("Details")
record DesignDetails(
    List<Section> sections,
    @Nullable List<StateMachine> machines,
    @Nullable List<Entity> entities) {
  static final DesignDetails NONE = new DesignDetails(List.of(), null, null);

  @StoredAs("Section")
  record Section(
      DesignSectionKind topic,
      @Nullable List<List<String>> rows,
      @JsonPropertyDescription("Why it does not apply, in place of rows")
          @Nullable String leftOut) {}

  @StoredAs("Machine")
  record StateMachine(
      String name,
      @JsonPropertyDescription("The first state") String start,
      List<Transition> transitions) {
    List<String> states() {
      return Stream.concat(
              Stream.of(start), transitions.stream().flatMap(step -> Stream.of(step.from, step.to)))
          .distinct()
          .toList();
    }

    List<String> unreachableStates() {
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

  private Stream<Section> sectionsOn(DesignSectionKind topic) {
    return sections.stream().filter(section -> section.topic == topic);
  }

  private List<List<String>> rows(DesignSectionKind topic) {
    return sectionsOn(topic)
        .flatMap(section -> PlanDraftValidator.orEmpty(section.rows).stream())
        .toList();
  }

  private boolean has(DesignSectionKind topic) {
    return topic == DesignSectionKind.STATES
        ? !PlanDraftValidator.orEmpty(machines).isEmpty()
        : !rows(topic).isEmpty()
            || (topic == DesignSectionKind.DATA && !PlanDraftValidator.orEmpty(entities).isEmpty());
  }

  private Optional<String> whyLeftOut(DesignSectionKind topic) {
    return sectionsOn(topic)
        .flatMap(section -> Stream.ofNullable(section.leftOut))
        .filter(reason -> !reason.isBlank() && !has(topic))
        .findFirst();
  }

  List<String> problems() {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);
    for (DesignSectionKind topic : DesignSectionKind.values()) {
      if (!has(topic) && whyLeftOut(topic).isEmpty()) {
        problems.add(topic + " is missing: give it, or say under `leftOut` why it does not apply");
      }
      if (rows(topic).stream().anyMatch(row -> row.size() != topic.columns.size())) {
        problems.add(
            topic == DesignSectionKind.STATES
                ? "STATES has no rows: use `machines`"
                : "each row of " + topic + " has these cells: " + String.join(", ", topic.columns));
      }
    }
    for (StateMachine machine : PlanDraftValidator.orEmpty(machines)) {
      machine
          .unreachableStates()
          .forEach(
              state ->
                  problems.add(
                      machine.name + " cannot get from " + machine.start + " to " + state));
      if (machine.transitions.isEmpty()) {
        problems.add(machine.name + " has no transitions");
      }
    }
    List<String> names = PlanDraftValidator.orEmpty(entities).stream().map(Entity::name).toList();
    DesignReplyChecks.checkUnique(names, problems);
    PlanDraftValidator.orEmpty(entities)
        .forEach(
            entity ->
                DesignReplyChecks.checkKnown(
                    PlanDraftValidator.orEmpty(entity.relations).stream().map(Relation::to),
                    names,
                    "a relation of " + entity.name,
                    problems));
    return problems;
  }

  String markdown() {
    return Stream.of(DesignSectionKind.values())
        .filter(this::has)
        .map(topic -> "## " + topic.heading + "\n\n" + body(topic))
        .collect(joining("\n\n"));
  }

  String leftOutMarkdown() {
    return MarkdownBuilder.list(
        Stream.of(DesignSectionKind.values())
            .flatMap(
                topic -> whyLeftOut(topic).map(reason -> topic.heading + ": " + reason).stream())
            .toList());
  }

  private String body(DesignSectionKind topic) {
    var parts = new ArrayList<String>();
    if (topic == DesignSectionKind.STATES) {
      for (StateMachine machine : PlanDraftValidator.orEmpty(machines)) {
        parts.add("### " + MarkdownBuilder.line(machine.name));
        parts.add(DesignDiagramRenderer.stateDiagram(machine));
        parts.add(
            MarkdownBuilder.table(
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
    } else if (topic == DesignSectionKind.DATA && entities != null && !entities.isEmpty()) {
      if (entities.stream()
          .anyMatch(entity -> !PlanDraftValidator.orEmpty(entity.relations()).isEmpty())) {
        parts.add(DesignDiagramRenderer.entityDiagram(entities));
      }
      parts.add(
          MarkdownBuilder.table(
              List.of("Entity", "Fields"),
              entities.stream()
                  .map(entity -> List.of(entity.name, String.join("; ", entity.fields)))));
    }
    // The user's answers are single sentences, so they are rendered as a list and not as a table.
    parts.add(
        rows(topic).stream().allMatch(row -> row.size() == 1)
            ? MarkdownBuilder.list(rows(topic).stream().map(row -> row.get(0)).toList())
            : MarkdownBuilder.table(topic.columns, rows(topic).stream()));
    return parts.stream().filter(part -> !part.isEmpty()).collect(joining("\n\n"));
  }
}
