package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DesignOperationsTable;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.StoredAs;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a design says on screens, on each {@link DesignSectionKind}, and on deployment and backup.
 */
@StoredAs("Details")
record DesignDetails(
    List<Section> sections,
    @Nullable List<StateMachine> machines,
    @Nullable List<Entity> entities,
    @JsonPropertyDescription("Each screen of the user interface that this work adds or changes")
        @Nullable List<ScreenDesign> screens,
    @Nullable OperationsDecision deployment,
    @JsonPropertyDescription("How the stored data is backed up and restored")
        @Nullable OperationsDecision backup) {
  private static final int MOST_ROWS_IF_SMALL = 12;

  static final DesignDetails NONE = new DesignDetails(List.of(), null, null, null, null, null);

  @StoredAs("Section")
  record Section(
      DesignSectionKind topic,
      @Nullable List<List<String>> rows,
      @JsonPropertyDescription("Why it does not apply. Give this instead of rows")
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

  private OperationsDecision decisionOn(DesignOperationsTable.Topic topic) {
    return Objects.requireNonNullElse(
        topic == DesignOperationsTable.Topic.DEPLOYMENT ? deployment : backup,
        OperationsDecision.NONE);
  }

  /** Whether the typed decision on deployment takes the place of this topic. */
  private boolean isReplaced(DesignSectionKind topic) {
    return topic == DesignSectionKind.DEPLOYMENT && deployment != null;
  }

  List<String> problems(DesignTopicsAndLength profile) {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);
    if (profile.needsScreens() && PlanDraftValidator.orEmpty(screens).isEmpty()) {
      problems.add("the product has a user interface, so give its `screens`");
    }
    PlanDraftValidator.orEmpty(screens).forEach(screen -> problems.addAll(screen.problems()));
    for (DesignOperationsTable.Topic topic : DesignOperationsTable.Topic.values()) {
      decisionOn(topic).problem(topic, profile.needsOperations()).ifPresent(problems::add);
    }
    if (profile.small()
        && Stream.of(DesignSectionKind.values()).mapToInt(topic -> rows(topic).size()).sum()
            > MOST_ROWS_IF_SMALL) {
      problems.add(
          "this is a small product, so keep the " + MOST_ROWS_IF_SMALL + " rows that matter most");
    }
    for (DesignSectionKind topic : DesignSectionKind.values()) {
      if (!profile.small()
          && profile.topics().contains(topic)
          && !isReplaced(topic)
          && !has(topic)
          && whyLeftOut(topic).isEmpty()) {
        problems.add(topic + " is missing: give it, or say under `leftOut` why it does not apply");
      }
      if (rows(topic).stream().anyMatch(row -> row.size() != topic.columns.size())) {
        problems.add(
            topic == DesignSectionKind.STATES
                ? "STATES has no rows: use `machines`"
                : "each row of "
                    + topic
                    + " must have these cells: "
                    + String.join(", ", topic.columns));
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
    var bodies = new LinkedHashMap<String, String>();
    bodies.put("Screens", ScreenDesign.table(PlanDraftValidator.orEmpty(screens)));
    Stream.of(DesignSectionKind.values())
        .filter(this::has)
        .forEach(topic -> bodies.put(topic.heading, body(topic)));
    bodies.put(
        DesignOperationsTable.HEADING,
        DesignOperationsTable.table(
            Stream.of(DesignOperationsTable.Topic.values())
                .flatMap(topic -> decisionOn(topic).row(topic).stream())
                .toList()));
    return bodies.entrySet().stream()
        .filter(section -> !section.getValue().isEmpty())
        .map(section -> "## " + section.getKey() + "\n\n" + section.getValue())
        .collect(joining("\n\n"));
  }

  String leftOutMarkdown() {
    return MarkdownBuilder.list(
        Stream.concat(
                Stream.of(DesignSectionKind.values())
                    .filter(topic -> !isReplaced(topic))
                    .flatMap(
                        topic ->
                            whyLeftOut(topic)
                                .map(reason -> topic.heading + ": " + reason)
                                .stream()),
                Stream.of(DesignOperationsTable.Topic.values())
                    .flatMap(
                        topic ->
                            decisionOn(topic)
                                .whyLeftOut()
                                .map(reason -> topic.label + ": " + reason)
                                .stream()))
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
