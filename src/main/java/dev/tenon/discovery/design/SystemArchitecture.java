package dev.tenon.discovery.design;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.feature.documents.DesignComponentTable;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.system.StoredAs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a system, and how they work together. */
@StoredAs("Architecture")
record SystemArchitecture(
    @JsonPropertyDescription("What is built and how, in two to four sentences") String summary,
    @JsonPropertyDescription("Why the chosen alternative and not the others, in a sentence or two")
        String reason,
    List<Element> elements,
    @JsonPropertyDescription("What is to be built or changed, each a few days' work at most")
        List<Component> components,
    @JsonPropertyDescription("Who calls whom. Name the component rather than its container")
        List<Call> links,
    @JsonPropertyDescription("The one to three flows that matter most") List<Scenario> sequences,
    @JsonPropertyDescription("Requirements that are put off on purpose")
        @Nullable List<Deferral> deferred) {

  private static final int MOST_COMPONENTS_IF_SMALL = 6;

  @StoredAs("Kind")
  enum Kind {
    PERSON,
    EXTERNAL,
    CONTAINER,
    STORE
  }

  @StoredAs("Priority")
  enum Priority {
    P1,
    P2,
    P3
  }

  @StoredAs("Element")
  record Element(
      String id,
      String name,
      @JsonPropertyDescription(
              "CONTAINER runs and STORE holds data, inside the system; EXTERNAL is another system")
          Kind kind,
      @Nullable String technology) {
    boolean isInside() {
      return kind == Kind.CONTAINER || kind == Kind.STORE;
    }
  }

  @StoredAs("Component")
  record Component(
      @JsonPropertyDescription("A slug, which names its file") String id,
      String name,
      @JsonPropertyDescription("The id of the CONTAINER or STORE that it is in") String container,
      @JsonPropertyDescription("One sentence") String purpose,
      @JsonPropertyDescription("Ids of the components that must be built first") List<String> needs,
      @JsonPropertyDescription("Ids of the requirements that it meets") List<String> covers,
      @JsonPropertyDescription("P1 is needed for the smallest thing that works")
          Priority priority) {}

  /** A call from one element or component to another. {@code from} and {@code to} are ids. */
  @StoredAs("Call")
  record Call(String from, String to, String label) {}

  @StoredAs("Scenario")
  record Scenario(String title, List<Call> steps) {}

  @StoredAs("Deferral")
  record Deferral(String id, String reason) {}

  /**
   * Returns the components so that each comes after those that it needs. Components that are in a
   * cycle, or that depend on one, are left out.
   */
  List<Component> inBuildOrder() {
    var order = new LinkedHashMap<String, Component>();
    for (int round = 0; round < components.size(); round++) {
      components.stream()
          .filter(
              next ->
                  !order.containsKey(next.id)
                      && next.needs.stream()
                          .allMatch(need -> order.containsKey(need) || component(need).isEmpty()))
          .findFirst()
          .ifPresent(next -> order.put(next.id, next));
    }
    return List.copyOf(order.values());
  }

  /**
   * Returns this architecture with the components from the design's table, which the user may have
   * edited.
   */
  SystemArchitecture withComponentTable(List<DesignComponentTable.Entry> rows) {
    List<String> ids = rows.stream().map(DesignComponentTable.Entry::id).toList();
    List<Component> listed =
        rows.stream()
            .map(
                row ->
                    new Component(
                        row.id(),
                        row.name(),
                        component(row.id()).orElse(components.get(0)).container,
                        row.purpose(),
                        row.needs().stream().filter(ids::contains).toList(),
                        component(row.id()).map(Component::covers).orElse(List.of()),
                        row.priority().matches("P[1-3]")
                            ? Priority.valueOf(row.priority())
                            : Priority.P2))
            .toList();
    return rows.isEmpty()
        ? this
        : new SystemArchitecture(summary, reason, elements, listed, links, sequences, deferred);
  }

  Optional<Component> component(String id) {
    return components.stream().filter(component -> component.id.equals(id)).findFirst();
  }

  List<String> ids() {
    return Stream.concat(elements.stream().map(Element::id), components.stream().map(Component::id))
        .toList();
  }

  String name(String id) {
    return component(id)
        .map(Component::name)
        .orElseGet(
            () ->
                elements.stream()
                    .filter(element -> element.id.equals(id))
                    .findFirst()
                    .orElseThrow()
                    .name);
  }

  List<String> componentsCovering(String requirement) {
    return components.stream()
        .filter(component -> component.covers.contains(requirement))
        .map(Component::id)
        .toList();
  }

  Optional<String> whyDeferred(String requirement) {
    return PlanDraftValidator.orEmpty(deferred).stream()
        .filter(deferral -> deferral.id.equals(requirement) && !deferral.reason.isBlank())
        .map(Deferral::reason)
        .findFirst();
  }

  Optional<String> describeCycle() {
    var stuck = new ArrayList<>(components.stream().map(Component::id).toList());
    stuck.removeAll(inBuildOrder().stream().map(Component::id).toList());
    return stuck.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "these components cannot be put in order, because their `needs` form a cycle: "
                + String.join(", ", stuck));
  }

  List<String> problems(List<String> requirements, boolean small) {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);
    if (small && components.size() > MOST_COMPONENTS_IF_SMALL) {
      problems.add(
          "this is a small product, so use " + MOST_COMPONENTS_IF_SMALL + " components at most");
    }
    if (summary.isBlank()
        || reason.isBlank()
        || components.isEmpty()
        || (sequences.isEmpty() && !small)
        || sequences.stream().anyMatch(flow -> flow.steps.isEmpty())) {
      problems.add(
          "give a summary, a reason, at least one component, and at least one sequence, each with steps");
    }
    DesignReplyChecks.checkUnique(ids(), problems);
    List<String> componentIds = components.stream().map(Component::id).toList();
    for (Component component : components) {
      if (!component.id.matches("(?=.{1,40}$)[a-z][a-z0-9]*(?:-[a-z0-9]+)*")) {
        problems.add(
            "\""
                + component.id
                + "\" cannot be a component's id: use a short slug, such as order-store");
      }
      if (component.name.isBlank() || component.purpose.isBlank()) {
        problems.add(component.id + " needs a name and a purpose");
      }
      DesignReplyChecks.checkKnown(
          Stream.of(component.container),
          elements.stream().filter(Element::isInside).map(Element::id).toList(),
          "the container of " + component.id,
          problems);
      DesignReplyChecks.checkKnown(
          component.needs.stream(), componentIds, "`needs` of " + component.id, problems);
      DesignReplyChecks.checkKnown(
          component.covers.stream(), requirements, "`covers` of " + component.id, problems);
    }
    List<Call> calls =
        Stream.concat(links.stream(), sequences.stream().flatMap(flow -> flow.steps.stream()))
            .toList();
    DesignReplyChecks.checkKnown(
        calls.stream().flatMap(call -> Stream.of(call.from, call.to)),
        ids(),
        "a link or step",
        problems);
    DesignReplyChecks.checkKnown(
        PlanDraftValidator.orEmpty(deferred).stream().map(Deferral::id),
        requirements,
        "`deferred`",
        problems);
    elements.stream()
        .filter(
            element ->
                components.stream().noneMatch(inner -> inner.container.equals(element.id))
                    && links.stream()
                        .noneMatch(
                            link -> link.from.equals(element.id) || link.to.equals(element.id)))
        .forEach(element -> problems.add("no link leads to or from " + element.id));
    describeCycle().ifPresent(problems::add);
    requirements.stream()
        .filter(id -> componentsCovering(id).isEmpty() && whyDeferred(id).isEmpty())
        .forEach(
            id ->
                problems.add(
                    "no component covers " + id + ": cover it, or defer it with a reason"));
    return problems;
  }
}
