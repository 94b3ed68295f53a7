package dev.tenon.format.foreign.reading;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.ErrorCode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Computes each task's {@code needs} from the dependencies that the plan states and from the plan's
 * order. If the two conflict, the stated dependencies win.
 */
public final class TaskDependencyResolver {
  private final ParsedPlan parsedPlan;
  private final List<ParsedTask> tasks;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<ParsedTask, Set<ParsedTask>> edges = new HashMap<>();
  private boolean pointsAhead;

  public TaskDependencyResolver(ParsedPlan parsedPlan) {
    this.parsedPlan = parsedPlan;
    this.tasks = parsedPlan.tasks;
    for (int i = 0; i < tasks.size(); i++) {
      positions.put(Plan.normalizeId(tasks.get(i).id), i);
    }
  }

  public void resolve() {
    var named = new HashSet<ParsedTask>();
    for (int i = 0; i < tasks.size(); i++) {
      ParsedTask task = tasks.get(i);
      for (String id :
          new LinkedHashSet<>(requireNonNullElse(task.statedNeeds, List.<String>of()))) {
        addStatedNeed(i, id, false);
      }
    }
    // Where two tasks need parts of each other, the later one waits. So it has to come first here.
    for (int i = tasks.size() - 1; i >= 0; i--) {
      for (String id : new LinkedHashSet<>(tasks.get(i).indirectNeeds)) {
        addStatedNeed(i, id, true);
      }
      named.addAll(needsOf(tasks.get(i)));
    }
    // A task that is needed early overtakes those above it. The tasks below it still wait for them.
    var overtaken = new HashMap<ParsedTask, List<ParsedTask>>();
    for (ParsedTask task : tasks) {
      var open = new ArrayDeque<>(task.predecessors);
      var seen = new HashSet<ParsedTask>();
      while (!open.isEmpty()) {
        ParsedTask before = open.remove();
        if (!seen.add(before)) {
          continue;
        }
        open.addAll(overtaken.getOrDefault(before, List.of()));
        if (pointsAhead && named.contains(task) && reaches(before, task)) {
          overtaken.computeIfAbsent(task, unused -> new ArrayList<>()).add(before);
          open.addAll(before.predecessors);
        } else if (needsOf(task).add(before)) {
          task.add(TaskField.NEEDS, before.id, Task.Basis.IMPLIED);
        }
      }
    }
  }

  private void addStatedNeed(int position, String written, boolean indirect) {
    ParsedTask task = tasks.get(position);
    String id = written.strip().replaceAll("\\s+", "-");
    if (id.equals(TaskProseReferenceExtractor.ALL_EARLIER)) {
      IntStream.range(0, position)
          .filter(at -> !tasks.get(at).optional)
          .forEach(at -> addEdge(position, at, indirect));
      return;
    }
    List<String> ends =
        positions.containsKey(Plan.normalizeId(id))
            ? List.of(id)
            : List.of(id.split(Pattern.quote(TaskProseReferenceExtractor.RANGE_SEPARATOR), 2));
    IntSummaryStatistics known = ends.stream().flatMapToInt(this::positionsOf).summaryStatistics();
    for (int at = known.getMin(); at <= known.getMax(); at++) {
      boolean isNamed = ends.stream().anyMatch(tasks.get(at).id::equalsIgnoreCase);
      if (isNamed && tasks.get(at).putOff && task.status == TaskStatus.TODO) {
        task.block("it depends on " + tasks.get(at).id + ", which the plan defers");
      }
      // A task that names its own group, or a range around itself, means the tasks above it.
      if (isNamed || (!tasks.get(at).optional && (at < position || position < known.getMin()))) {
        addEdge(position, at, indirect);
      }
    }
    for (String end : ends) {
      if (positionsOf(end).findAny().isEmpty() && !end.isEmpty()) {
        task.add(TaskField.NEEDS, end, Task.Basis.OUTSIDE);
        if (!parsedPlan.archivedIds.contains(Plan.normalizeId(end))) {
          parsedPlan.problems.add(
              PlanProblem.warning(
                      task.line,
                      ErrorCode.OUTSIDE_NEED,
                      List.of(task.id, end),
                      task.id
                          + " depends on "
                          + end
                          + ", which is not in this plan, so nothing waits for it",
                      "make sure that " + end + " is done, or correct the id")
                  .inFile(task.file));
        }
      }
    }
  }

  /** Returns the position of the task with this id, or those of the tasks in the group with it. */
  private IntStream positionsOf(String id) {
    Integer own = positions.get(Plan.normalizeId(id));
    return own != null
        ? IntStream.of(own)
        : IntStream.range(0, id.matches("[\\d.]+") ? tasks.size() : 0)
            .filter(at -> tasks.get(at).id.startsWith(id + "."));
  }

  private void addEdge(int position, int needed, boolean indirect) {
    ParsedTask task = tasks.get(position);
    ParsedTask other = tasks.get(needed);
    if (needed == position) {
      return;
    }
    if (indirect && reaches(other, task)) {
      parsedPlan.warn(
          task.file,
          task.line - 1,
          ErrorCode.UNREAD_ORDER,
          "a part of "
              + task.id
              + " depends on "
              + other.id
              + ", which itself waits for "
              + task.id
              + ", so "
              + task.id
              + " does not wait for it",
          "move that part to a task of its own");
    } else if (needsOf(task).add(other)) {
      task.add(TaskField.NEEDS, other.id, Task.Basis.STATED);
      pointsAhead |= needed > position;
    }
  }

  private Set<ParsedTask> needsOf(ParsedTask task) {
    return edges.computeIfAbsent(task, unused -> new HashSet<>());
  }

  private boolean reaches(ParsedTask from, ParsedTask to) {
    var seen = new HashSet<>(Set.of(from));
    var open = new ArrayDeque<>(seen);
    while (!open.isEmpty() && !seen.contains(to)) {
      needsOf(open.remove()).stream().filter(seen::add).forEach(open::add);
    }
    return seen.contains(to);
  }
}
