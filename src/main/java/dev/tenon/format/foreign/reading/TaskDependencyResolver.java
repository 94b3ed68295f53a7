package dev.tenon.format.foreign.reading;

import static java.util.Objects.requireNonNullElse;

import dev.tenon.model.Plan;
import dev.tenon.model.PlanProblem;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.system.ErrorCode;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
        addStatedNeed(i, id);
      }
      named.addAll(needsOf(task));
    }
    for (ParsedTask task : tasks) {
      var open = new ArrayDeque<>(task.predecessors);
      var seen = new HashSet<ParsedTask>();
      while (!open.isEmpty()) {
        ParsedTask before = open.remove();
        if (!seen.add(before)) {
          continue;
        }
        if (pointsAhead && named.contains(task) && reaches(before, task)) {
          open.addAll(before.predecessors);
        } else if (needsOf(task).add(before)) {
          task.add(TaskField.NEEDS, before.id, Task.Basis.IMPLIED);
        }
      }
    }
  }

  private void addStatedNeed(int position, String written) {
    ParsedTask task = tasks.get(position);
    String id = written.strip().replaceAll("\\s+", "-");
    List<String> ends =
        positions.containsKey(Plan.normalizeId(id))
            ? List.of(id)
            : List.of(id.split(Pattern.quote(TaskProseReferenceExtractor.RANGE_SEPARATOR), 2));
    List<Integer> known =
        ends.stream()
            .flatMap(end -> Stream.ofNullable(positions.get(Plan.normalizeId(end))))
            .sorted()
            .toList();
    for (int at = known.isEmpty() ? 0 : known.get(0);
        !known.isEmpty() && at <= known.get(known.size() - 1);
        at++) {
      if (at != position && needsOf(task).add(tasks.get(at))) {
        task.add(TaskField.NEEDS, tasks.get(at).id, Task.Basis.STATED);
        pointsAhead |= at > position;
      }
    }
    for (String end : ends) {
      if (!positions.containsKey(Plan.normalizeId(end)) && !end.isEmpty()) {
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
                      "see that " + end + " is done, or correct the id")
                  .inFile(task.file));
        }
      }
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
