package dev.tenon.planning.status;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.Strings;
import dev.tenon.workflow.QuestionTextBuilder;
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

/**
 * Lays out a plan as a tree. Each task appears once, under one task that it needs, with its other
 * needs beside it.
 */
public final class TaskTreeLayout {
  // Indentation stops at this depth, so that a long chain stays on the screen.
  private static final int MAX_DEPTH = 12;

  /**
   * One task's line, in the parts that a terminal colours differently.
   *
   * @param branch the tree-drawing characters before the task
   * @param otherNeeds text that lists the needs that the tree does not show, or ""
   * @param detailIndent the tree-drawing characters before any detail lines below the task
   */
  public record Row(
      Task task, String branch, boolean critical, String otherNeeds, String detailIndent) {
    public String label() {
      return Strings.head(task.label(), StatusReport.LONGEST_TITLE) + (critical ? " *" : "");
    }

    public String status() {
      return task.status() == TaskStatus.TODO ? "" : " [" + task.status() + "]";
    }
  }

  private record Line(Task task, @Nullable Task parent, String indent, boolean last, int depth) {}

  private final Plan plan;
  private final TaskGraph graph;
  private final List<Task> path;
  private final Set<String> critical;

  public TaskTreeLayout(Plan plan) {
    this.plan = plan;
    this.graph = new TaskGraph(plan);
    this.path = graph.criticalPath();
    this.critical = path.stream().map(Task::id).collect(Collectors.toSet());
  }

  /** Adds the tree to a question, with each task's {@code details} in lines below it. */
  public void addTo(QuestionTextBuilder text, Function<Task, List<String>> details) {
    for (Row row : rows()) {
      text.line(row.branch, row.label(), row.status(), row.otherNeeds);
      details.apply(row.task).forEach(detail -> text.line(row.detailIndent, detail));
    }
    text.line().line(legend());
  }

  /** The line below the tree, which names the critical path. */
  public String legend() {
    return path.isEmpty()
        ? "No task is open."
        : "* critical path: " + path.stream().map(Task::id).collect(joining(" -> "));
  }

  public List<Row> rows() {
    var rows = new ArrayList<Row>();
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
      List<Task> below = children.getOrDefault(line.task.id(), List.of());
      String indent =
          line.indent
              + (line.depth == 0 || line.depth >= MAX_DEPTH ? "" : line.last ? "   " : "│  ");
      rows.add(row(line, indent + (below.isEmpty() ? "   " : "│  ")));
      for (int i = below.size() - 1; i >= 0; i--) {
        open.push(new Line(below.get(i), line.task, indent, i == below.size() - 1, line.depth + 1));
      }
    }
    return rows;
  }

  private Row row(Line line, String detailIndent) {
    Task task = line.task;
    boolean flat = line.depth > MAX_DEPTH;
    List<String> others =
        graph.needs(task).stream()
            .filter(need -> flat || !need.equals(line.parent))
            .map(Task::id)
            .toList();
    return new Row(
        task,
        line.depth == 0 ? "" : line.indent + (line.last ? "└─ " : "├─ "),
        critical.contains(task.id()),
        others.isEmpty()
            ? ""
            : (flat ? "  (needs " : "  (also needs ") + Strings.list(others) + ")",
        detailIndent);
  }

  /**
   * Picks a task's parent in the tree: its need on the critical path, or else its last need in file
   * order.
   */
  private Optional<Task> parent(Task task) {
    boolean onPath = critical.contains(task.id());
    return graph.needs(task).stream()
        .max(
            Comparator.comparing((Task need) -> onPath && critical.contains(need.id()))
                .thenComparing(graph.planOrder()));
  }
}
