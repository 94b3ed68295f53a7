package dev.tenon.discovery.design;

import static dev.tenon.text.markdown.MermaidEscaper.label;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.discovery.design.SystemArchitecture.Call;
import dev.tenon.discovery.design.SystemArchitecture.Component;
import dev.tenon.discovery.design.SystemArchitecture.Element;
import dev.tenon.planning.plan.PlanDraftValidator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Draws a design's diagrams in Mermaid. Nodes get numbered ids and labels are escaped, so no text
 * can break a diagram. The C4 levels are drawn as flowcharts, because Mermaid's own C4 syntax is
 * experimental and has no automatic layout.
 */
record DesignDiagramRenderer(String title, SystemArchitecture architecture) {
  private static final String SYSTEM = "system";

  String contextDiagram() {
    var lines = new ArrayList<>(List.of("flowchart TB", SYSTEM + "[\"" + label(title) + "\"]"));
    elements(false).map(this::shape).forEach(lines::add);
    lines.addAll(
        edges(
            architecture.links(),
            id -> elements(false).anyMatch(outer -> outer.id().equals(id)) ? node(id) : SYSTEM));
    return fenced(lines);
  }

  String containerDiagram() {
    var lines = new ArrayList<>(List.of("flowchart TB"));
    elements(false).map(this::shape).forEach(lines::add);
    lines.add("subgraph " + SYSTEM + "[\"" + label(title) + "\"]");
    elements(true).forEach(element -> lines.add("  " + shape(element)));
    lines.add("end");
    lines.addAll(
        edges(
            architecture.links(),
            id -> node(architecture.component(id).map(Component::container).orElse(id))));
    return fenced(lines);
  }

  String componentDiagram() {
    var calls =
        new ArrayList<>(
            architecture.links().stream()
                .filter(
                    link ->
                        architecture
                            .component(link.from())
                            .or(() -> architecture.component(link.to()))
                            .isPresent())
                .toList());
    for (Component component : architecture.components()) {
      component.needs().stream()
          .filter(
              need ->
                  architecture.links().stream()
                      .noneMatch(
                          link -> link.from().equals(component.id()) && link.to().equals(need)))
          .forEach(need -> calls.add(new Call(component.id(), need, "needs")));
    }
    var lines = new ArrayList<>(List.of("flowchart LR"));
    for (Element element : architecture.elements()) {
      List<Component> inside =
          architecture.components().stream()
              .filter(component -> component.container().equals(element.id()))
              .toList();
      if (!inside.isEmpty()) {
        lines.add("subgraph " + node(element.id()) + "[\"" + label(element.name()) + "\"]");
        inside.forEach(
            component ->
                lines.add("  " + node(component.id()) + "[\"" + label(component.name()) + "\"]"));
        lines.add("end");
      } else if (calls.stream()
          .anyMatch(call -> call.from().equals(element.id()) || call.to().equals(element.id()))) {
        lines.add(shape(element));
      }
    }
    lines.addAll(edges(calls, this::node));
    return fenced(lines);
  }

  String sequenceDiagram(SystemArchitecture.Scenario scenario) {
    var lines = new ArrayList<>(List.of("sequenceDiagram"));
    scenario.steps().stream()
        .flatMap(step -> Stream.of(step.from(), step.to()))
        .distinct()
        .forEach(
            id -> lines.add("participant " + node(id) + " as " + label(architecture.name(id))));
    scenario
        .steps()
        .forEach(
            step ->
                lines.add(
                    node(step.from()) + "->>" + node(step.to()) + ": " + label(step.label())));
    return fenced(lines);
  }

  static String stateDiagram(DesignDetails.StateMachine machine) {
    List<String> states = machine.states();
    var lines = new ArrayList<>(List.of("stateDiagram-v2"));
    states.forEach(state -> lines.add("s" + states.indexOf(state) + ": " + label(state)));
    lines.add("[*] --> s0");
    machine
        .transitions()
        .forEach(
            step ->
                lines.add(
                    "s"
                        + states.indexOf(step.from())
                        + " --> s"
                        + states.indexOf(step.to())
                        + ": "
                        + label(step.trigger())));
    states.stream()
        .filter(
            state -> machine.transitions().stream().noneMatch(step -> step.from().equals(state)))
        .forEach(last -> lines.add("s" + states.indexOf(last) + " --> [*]"));
    return fenced(lines);
  }

  static String entityDiagram(List<DesignDetails.Entity> entities) {
    List<String> names = entities.stream().map(DesignDetails.Entity::name).toList();
    var lines = new ArrayList<>(List.of("erDiagram"));
    names.forEach(name -> lines.add("e" + names.indexOf(name) + "[\"" + label(name) + "\"]"));
    for (DesignDetails.Entity entity : entities) {
      for (DesignDetails.Relation relation : PlanDraftValidator.orEmpty(entity.relations())) {
        String line =
            switch (relation.cardinality()) {
              case ONE_TO_ONE -> "||--||";
              case ONE_TO_MANY -> "||--o{";
              case MANY_TO_ONE -> "}o--||";
              case MANY_TO_MANY -> "}o--o{";
            };
        lines.add(
            "e"
                + names.indexOf(entity.name())
                + " "
                + line
                + " e"
                + names.indexOf(relation.to())
                + " : \""
                + label(relation.label())
                + "\"");
      }
    }
    return fenced(lines);
  }

  private Stream<Element> elements(boolean inside) {
    return architecture.elements().stream().filter(element -> element.isInside() == inside);
  }

  private String shape(Element element) {
    String technology = requireNonNullElse(element.technology(), "");
    String text =
        "\""
            + label(element.name())
            + (technology.isBlank() ? "" : "<br>" + label(technology))
            + "\"";
    return node(element.id())
        + switch (element.kind()) {
          case PERSON -> "([" + text + "])";
          case EXTERNAL -> "[[" + text + "]]";
          case CONTAINER -> "[" + text + "]";
          case STORE -> "[(" + text + ")]";
        };
  }

  /**
   * Merges all calls between the same two nodes of a diagram into one arrow. {@code node} maps an
   * id to the node that represents it in this diagram.
   */
  private static List<String> edges(List<Call> calls, UnaryOperator<String> node) {
    var labels = new LinkedHashMap<List<String>, Set<String>>();
    calls.forEach(
        call ->
            labels
                .computeIfAbsent(
                    List.of(node.apply(call.from()), node.apply(call.to())),
                    ends -> new LinkedHashSet<>())
                .add(call.label()));
    return labels.entrySet().stream()
        .filter(edge -> !edge.getKey().get(0).equals(edge.getKey().get(1)))
        .map(
            edge ->
                edge.getKey().get(0)
                    + " -->|\""
                    + label(String.join(", ", edge.getValue()))
                    + "\"| "
                    + edge.getKey().get(1))
        .toList();
  }

  private String node(String id) {
    return "n" + architecture.ids().indexOf(id);
  }

  private static String fenced(List<String> lines) {
    return "```mermaid\n" + String.join("\n  ", lines) + "\n```";
  }
}
