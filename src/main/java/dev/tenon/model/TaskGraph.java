package dev.tenon.model;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The dependency graph that the {@code needs} fields of a plan define. No method uses recursion, so
 * chains of any length work.
 */
public final class TaskGraph {
  private static final long DEFAULT_ESTIMATE_MILLIS = 10 * 60_000;

  private final Plan plan;
  private final List<Task> tasks;
  private final int[][] needs;
  private final int[][] dependants;
  private final long[] remaining;

  public TaskGraph(Plan plan) {
    this.plan = plan;
    this.tasks = plan.tasks();
    this.needs = new int[tasks.size()][];
    for (int i = 0; i < needs.length; i++) {
      needs[i] = positions(tasks.get(i).needs());
    }
    this.dependants = reversed(needs);
    this.remaining = remainingPaths();
  }

  /** The tasks that can start now: by priority, then by longest remaining path. */
  public List<Task> readyTasks() {
    var ready = new ArrayList<Task>();
    for (Task task : tasks) {
      if ((task.status() == TaskStatus.TODO || task.status() == TaskStatus.FAILED)
          && plan.unmetNeeds(task).isEmpty()) {
        ready.add(task);
      }
    }
    Comparator<Task> byPath = longestPathFirst();
    ready.sort(
        (a, b) ->
            a.priority() != b.priority() ? a.priority() - b.priority() : byPath.compare(a, b));
    return ready;
  }

  /** Orders tasks so that the one with the longest chain of open work depending on it is first. */
  public Comparator<Task> longestPathFirst() {
    return (a, b) ->
        Long.compare(remaining[plan.position(b.id())], remaining[plan.position(a.id())]);
  }

  /**
   * Returns the longest chain of open tasks. The plan takes at least as long as this chain, however
   * many agents work on it.
   */
  public List<Task> criticalPath() {
    var path = new ArrayList<Task>();
    for (int at = longest(IntStream.range(0, needs.length).toArray(), Long.MAX_VALUE);
        at >= 0;
        at = longest(dependants[at], remaining[at])) {
      path.add(tasks.get(at));
    }
    return path;
  }

  public Comparator<Task> planOrder() {
    return Comparator.comparingInt(task -> plan.position(task.id()));
  }

  public List<Task> needs(Task task) {
    return tasksAt(needs[plan.position(task.id())]);
  }

  public List<Task> dependants(Task task) {
    return tasksAt(dependants[plan.position(task.id())]);
  }

  /**
   * Returns the tasks that depend on any of the ids, directly or transitively. The search includes
   * and follows only the tasks that {@code passes} accepts.
   */
  public List<Task> transitiveDependants(Collection<String> ids, Predicate<Task> passes) {
    var found = new BitSet();
    var open = new ArrayDeque<Integer>();
    Arrays.stream(positions(ids)).forEach(open::add);
    while (!open.isEmpty()) {
      for (int next : dependants[open.remove()]) {
        if (!found.get(next) && passes.test(tasks.get(next))) {
          found.set(next);
          open.add(next);
        }
      }
    }
    return tasksAt(found.stream().toArray());
  }

  /** Returns all tasks that this task depends on, directly or transitively. */
  public List<Task> transitiveNeeds(Task task) {
    var found = new BitSet();
    var open = new ArrayDeque<>(List.of(plan.position(task.id())));
    while (!open.isEmpty()) {
      for (int next : needs[open.remove()]) {
        if (!found.get(next)) {
          found.set(next);
          open.add(next);
        }
      }
    }
    return tasksAt(found.stream().toArray());
  }

  /**
   * Returns the dependency cycles. In each, a task needs the next, and the last needs the first.
   */
  public List<List<Task>> cycles() {
    return CycleFinder.find(needs).stream().map(this::tasksAt).toList();
  }

  private int longest(int[] candidates, long below) {
    int best = -1;
    for (int candidate : candidates) {
      long length = remaining[candidate];
      if (length > 0 && length < below && (best < 0 || length > remaining[best])) {
        best = candidate;
      }
    }
    return best;
  }

  private long[] remainingPaths() {
    long[] length = weights();
    long[] longestAfter = new long[length.length];
    int[] waiting = new int[length.length];
    var open = new ArrayDeque<Integer>();
    for (int i = 0; i < length.length; i++) {
      waiting[i] = dependants[i].length;
      if (waiting[i] == 0) {
        open.add(i);
      }
    }
    while (!open.isEmpty()) {
      int at = open.remove();
      length[at] = tasks.get(at).status().isClosed() ? 0 : length[at] + longestAfter[at];
      for (int need : needs[at]) {
        longestAfter[need] = Math.max(longestAfter[need], length[at]);
        if (--waiting[need] == 0) {
          open.add(need);
        }
      }
    }
    return length;
  }

  /** Returns each task's estimate in milliseconds. A task without one gets the median estimate. */
  private long[] weights() {
    long[] weights = new long[tasks.size()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = tasks.get(i).estimate().orElse(Duration.ZERO).toMillis();
    }
    long[] sorted = weights.clone();
    Arrays.sort(sorted);
    int unknown = 0;
    while (unknown < sorted.length && sorted[unknown] == 0) {
      unknown++;
    }
    long defaultEstimate =
        unknown == sorted.length
            ? DEFAULT_ESTIMATE_MILLIS
            : sorted[(unknown + sorted.length - 1) / 2];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] == 0 ? defaultEstimate : weights[i];
    }
    return weights;
  }

  private int[] positions(Collection<String> ids) {
    int[] positions = new int[ids.size()];
    var seen = new HashSet<Integer>();
    int count = 0;
    for (String id : ids) {
      int position = plan.position(id);
      if (position >= 0 && (ids.size() == 1 || seen.add(position))) {
        positions[count++] = position;
      }
    }
    return Arrays.copyOf(positions, count);
  }

  private List<Task> tasksAt(int[] positions) {
    return Arrays.stream(positions).mapToObj(tasks::get).toList();
  }

  private static int[][] reversed(int[][] edges) {
    int[] counts = new int[edges.length];
    for (int[] targets : edges) {
      for (int target : targets) {
        counts[target]++;
      }
    }
    int[][] reversed = new int[edges.length][];
    for (int i = 0; i < edges.length; i++) {
      reversed[i] = new int[counts[i]];
    }
    for (int source = edges.length - 1; source >= 0; source--) {
      for (int target : edges[source]) {
        reversed[target][--counts[target]] = source;
      }
    }
    return reversed;
  }

  /**
   * Sorts the tasks topologically, using {@code order} to break ties. Tasks that are in a cycle, or
   * that depend on one, come last.
   */
  public List<Task> sortTopologically(Comparator<Task> order) {
    int[] waiting = Arrays.stream(needs).mapToInt(own -> own.length).toArray();
    var ready =
        new PriorityQueue<Integer>(
            Comparator.<Integer, Task>comparing(tasks::get, order)
                .thenComparing(Comparator.naturalOrder()));
    IntStream.range(0, waiting.length).filter(at -> waiting[at] == 0).forEach(ready::add);
    var sorted = new ArrayList<Task>();
    while (!ready.isEmpty()) {
      int at = ready.remove();
      sorted.add(tasks.get(at));
      Arrays.stream(dependants[at]).filter(next -> --waiting[next] == 0).forEach(ready::add);
    }
    IntStream.range(0, waiting.length)
        .filter(at -> waiting[at] > 0)
        .forEach(at -> sorted.add(tasks.get(at)));
    return sorted;
  }
}
