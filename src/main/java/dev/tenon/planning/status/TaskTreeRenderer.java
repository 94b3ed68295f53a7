package dev.tenon.planning.status;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws each task once, under one task that it needs, and names its other needs beside it. */
public final class TaskTreeRenderer {
  // Past this, a long chain would walk off the screen, so it goes on at the same depth.
  private static final int DEEPEST = 12;

  private record Line(Task task, @Nullable Task parent, String indent, boolean last, int depth) {}

  private final Plan plan;
  private final TaskGraph graph;
  private final List<Task> path;
  private final Set<String> critical;

  public TaskTreeRenderer(Plan plan) {
    this.plan = plan;
    this.graph = new TaskGraph(plan);
    this.path = graph.criticalPath();
    this.critical = path.stream().map(Task::id).collect(Collectors.toSet());
  }

  public void draw(ReportPage page) {
    draw(page, task -> List.of());
  }

  /** The same, with each task's {@code details} in lines below it. */
  public void draw(ReportPage page, Function<Task, List<String>> details) {
    var children = new HashMap<String, List<Task>>();
    for (Task task : plan.tasks()) {
      children
          .computeIfAbsent(parent(task).map(Task::id).orElse(""), id -> new ArrayList<>())
          .add(task);
    }
    var open = new ArrayDeque<Line>();
    children
        .getOrDefault("", List.of())
        .forEach(root -> open.add(new Line(root, null, "", true, 0)));
    while (!open.isEmpty()) {
      Line line = open.pop();
      draw(line, page);
      List<Task> below = children.getOrDefault(line.task.id(), List.of());
      String indent =
          line.indent + (line.depth == 0 || line.depth >= DEEPEST ? "" : line.last ? "   " : "│  ");
      details
          .apply(line.task)
          .forEach(
              detail ->
                  page.add(Tone.FAINT, indent + (below.isEmpty() ? "   " : "│  ")).line(detail));
      for (int i = below.size() - 1; i >= 0; i--) {
        open.push(new Line(below.get(i), line.task, indent, i == below.size() - 1, line.depth + 1));
      }
    }
    page.end()
        .line(
            path.isEmpty()
                ? "No task is open."
                : "* critical path: " + path.stream().map(Task::id).collect(joining(" -> ")));
  }

  private void draw(Line line, ReportPage page) {
    Task task = line.task;
    boolean marked = critical.contains(task.id());
    page.add(Tone.FAINT, line.depth == 0 ? "" : line.indent + (line.last ? "└─ " : "├─ "))
        .add(
            marked ? Tone.STRONG : Tone.PLAIN,
            Strings.head(task.label(), StatusReport.LONGEST_TITLE) + (marked ? " *" : ""));
    if (task.status() != TaskStatus.TODO) {
      page.add(ReportPage.tone(task.status()), " [" + task.status() + "]");
    }
    boolean flat = line.depth > DEEPEST;
    List<String> others =
        graph.needs(task).stream()
            .filter(need -> flat || !need.equals(line.parent))
            .map(Task::id)
            .toList();
    page.line(
        Tone.FAINT,
        others.isEmpty()
            ? ""
            : (flat ? "  (needs " : "  (also needs ") + Strings.list(others) + ")");
  }

  /** The need that is on the critical path with the task, or else the last in the file. */
  private Optional<Task> parent(Task task) {
    boolean onPath = critical.contains(task.id());
    return graph.needs(task).stream()
        .max(
            Comparator.comparing((Task need) -> onPath && critical.contains(need.id()))
                .thenComparing(graph.planOrder()));
  }
}
