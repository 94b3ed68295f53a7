package dev.tenon.planning.status;

import dev.tenon.format.TaskIdSequence;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MermaidEscaper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Renders a plan as Mermaid or DOT source. Titles are escaped, so they are never read as syntax.
 */
final class PlanDiagramRenderer {
  private record Edge(Task from, Task to, boolean critical) {}

  private final Plan plan;
  private final Map<String, Integer> placeOnPath = new HashMap<>();
  private final Map<Task, String> nodes = new HashMap<>();
  private final List<Edge> edges = new ArrayList<>();

  PlanDiagramRenderer(Plan plan) {
    this.plan = plan;
    var graph = new TaskGraph(plan);
    graph.criticalPath().forEach(task -> placeOnPath.put(task.id(), placeOnPath.size()));
    for (Task task : plan.tasks()) {
      for (Task need : graph.needs(task)) {
        edges.add(
            new Edge(
                need,
                task,
                placeOnPath.getOrDefault(need.id(), -9) + 1
                    == placeOnPath.getOrDefault(task.id(), -1)));
      }
    }
  }

  String mermaid() {
    var lines = new ArrayList<>(List.of("flowchart TD"));
    for (Task task : plan.tasks()) {
      String label = MermaidEscaper.label(label(task));
      lines.add(
          "  "
              + node(task)
              + "[\""
              + label
              + "\"]"
              + (placeOnPath.containsKey(task.id())
                  ? ":::critical"
                  : task.status().isClosed() ? ":::closed" : ""));
    }
    edges.forEach(
        edge ->
            lines.add(
                "  " + node(edge.from) + (edge.critical ? " ==> " : " --> ") + node(edge.to)));
    lines.add("  classDef critical stroke:#d1242f,stroke-width:3px");
    lines.add("  classDef closed opacity:0.5");
    return String.join("\n", lines);
  }

  String dot() {
    String critical = "color=\"#d1242f\", penwidth=3, class=\"critical\"";
    var lines = new ArrayList<>(List.of("digraph plan {", "  node [shape=box];"));
    for (Task task : plan.tasks()) {
      lines.add(
          "  "
              + quoted(task.id())
              + " [label="
              + quoted(label(task))
              + (placeOnPath.containsKey(task.id())
                  ? ", " + critical
                  : task.status().isClosed() ? ", color=gray, fontcolor=gray" : "")
              + "];");
    }
    edges.forEach(
        edge ->
            lines.add(
                "  "
                    + quoted(edge.from.id())
                    + " -> "
                    + quoted(edge.to.id())
                    + (edge.critical ? " [" + critical + "]" : "")
                    + ";"));
    lines.add("}");
    return String.join("\n", lines);
  }

  private static String label(Task task) {
    return Strings.oneLine(task.label())
        + (task.status() == TaskStatus.TODO ? "" : " (" + task.status() + ")");
  }

  // A slug could be a Mermaid keyword such as `end`, so such a task is named after its line. Tasks
  // in different files can have the same line number, so the name is then made unique.
  private String node(Task task) {
    return nodes.computeIfAbsent(
        task,
        unused ->
            TaskIdSequence.uniqueName(
                task.id().matches("[A-Z]+\\d+") ? task.id() : "line" + task.line(),
                name -> nodes.containsValue(name)));
  }

  private static String quoted(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + "\"";
  }
}
