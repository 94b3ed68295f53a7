package dev.tenon.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tasks of one plan, in the order that they are written in. */
public final class Plan {
  /**
   * What a plan says about itself.
   *
   * @param id the name in commit trailers, if it has one
   * @param origin a digest of the request that it was made from, or the plan that it was imported
   *     from
   * @param context the paths of documents that its agents should know
   */
  public record Header(
      @Nullable String id,
      String title,
      String goal,
      TestPreference tests,
      @Nullable String origin,
      List<String> context,
      Planning planning) {
    public Header(
        @Nullable String id,
        String title,
        String goal,
        TestPreference tests,
        @Nullable String origin) {
      this(id, title, goal, tests, origin, List.of(), Planning.NONE);
    }
  }

  /**
   * How a plan was made, and what its agents are to heed. What is null is not said.
   *
   * @param of the backlog entry or workstream that it carries out, as {@code PATH#ID}
   */
  public record Planning(
      @Nullable PlanningDepth depth,
      @Nullable LoggingPreference logging,
      @Nullable Boolean docs,
      @Nullable String of) {
    public static final Planning NONE = new Planning(null, null, null, null);
  }

  private final Header header;
  private final List<Task> tasks;
  private final List<PlanProblem> readingProblems;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<Integer, String> openBefore;

  public Plan(Header header, List<Task> tasks, List<PlanProblem> readingProblems) {
    this.header = header;
    this.tasks = List.copyOf(tasks);
    this.readingProblems = List.copyOf(readingProblems);
    for (int i = 0; i < tasks.size(); i++) {
      positions.putIfAbsent(fold(tasks.get(i).id()), i);
    }
    this.openBefore = findOpenBefore();
  }

  public Header header() {
    return header;
  }

  public List<Task> tasks() {
    return tasks;
  }

  /** What the reader noticed in the text, such as a line that looks like a task and is none. */
  public List<PlanProblem> readingProblems() {
    return readingProblems;
  }

  /** Finds a task by id, whatever its case. Of two with one id, it is the first. */
  public Optional<Task> task(String id) {
    int position = position(id);
    return position < 0 ? Optional.empty() : Optional.of(tasks.get(position));
  }

  int position(String id) {
    Integer asWritten = positions.get(id);
    return asWritten != null ? asWritten : positions.getOrDefault(fold(id), -1);
  }

  public List<Task> having(TaskStatus status) {
    return tasks.stream().filter(task -> task.status() == status).toList();
  }

  public boolean isFinished() {
    return tasks.stream().allMatch(task -> task.status().isClosed());
  }

  /**
   * The ids that keep a task from starting. An implied need is only a place in the order: a closed
   * task hands on the open one before it, and a cancelled one is not missed.
   */
  public List<String> unmetNeeds(Task task) {
    var unmet = new LinkedHashSet<String>(0);
    for (Task.Value need : task.values()) {
      if (need.field() != TaskField.NEEDS || need.basis() == Task.Basis.OUTSIDE) {
        continue;
      }
      int position = position(need.text());
      TaskStatus status = position < 0 ? TaskStatus.TODO : tasks.get(position).status();
      if (need.basis() == Task.Basis.IMPLIED && status.isClosed()) {
        Optional.ofNullable(openBefore.get(position)).ifPresent(unmet::add);
      } else if (!status.satisfiesNeeds()) {
        unmet.add(need.text());
      }
    }
    return List.copyOf(unmet);
  }

  /** For each closed task that has one, an open task that comes before it in the implied order. */
  private Map<Integer, String> findOpenBefore() {
    var followers = new HashMap<Integer, List<Integer>>();
    for (int i = 0; i < tasks.size(); i++) {
      if (tasks.get(i).status().isClosed()) {
        for (String need : tasks.get(i).all(TaskField.NEEDS, Task.Basis.IMPLIED)) {
          followers.computeIfAbsent(position(need), unused -> new ArrayList<>()).add(i);
        }
      }
    }
    var found = new HashMap<Integer, String>();
    var open = new ArrayDeque<Integer>();
    for (int position : followers.keySet()) {
      if (position >= 0 && !tasks.get(position).status().isClosed()) {
        open.add(position);
      }
    }
    while (!open.isEmpty()) {
      int at = open.remove();
      for (int next : followers.getOrDefault(at, List.of())) {
        if (found.putIfAbsent(next, found.getOrDefault(at, tasks.get(at).id())) == null) {
          open.add(next);
        }
      }
    }
    return found;
  }

  /** This plan with some statuses replaced. */
  public Plan with(Map<String, TaskStatus> statuses) {
    return statuses.isEmpty()
        ? this
        : new Plan(
            header,
            tasks.stream()
                .map(task -> task.with(statuses.getOrDefault(task.id(), task.status())))
                .toList(),
            readingProblems);
  }

  private static String fold(String id) {
    return id.toUpperCase(Locale.ROOT);
  }
}
