package dev.tenon.run.schedule;

import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskGraph;
import dev.tenon.model.TaskStatus;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Simulates the order of a run in which every task passes and takes as long as its estimate. */
public final class ScheduleSimulator {
  /** A task's place in the schedule. Tasks with the same {@code step} start at the same time. */
  public record ScheduledTask(int step, Task task, Duration ends) {}

  private ScheduleSimulator() {}

  public static List<ScheduledTask> simulate(Plan plan, Predicate<Task> wanted, int jobs) {
    var graph = new TaskGraph(plan);
    var ready = new TreeSet<>(TaskScheduler.order(graph));
    Predicate<Task> handedOut =
        task -> TaskScheduler.isOpen(task) && wanted.test(task) && !task.isManual();
    var unmet = new HashMap<String, Integer>();
    plan.tasks()
        .forEach(
            task ->
                unmet.put(
                    task.id(),
                    (int) graph.needs(task).stream().filter(need -> waitsFor(task, need)).count()));
    var finished = new ArrayDeque<Task>();
    Consumer<Task> release =
        task -> {
          if (task.status().isClosed()) {
            finished.add(task);
          } else if (handedOut.test(task)) {
            ready.add(task);
          }
        };
    Runnable releaseDependants =
        () -> {
          while (!finished.isEmpty()) {
            Task ended = finished.remove();
            graph.dependants(ended).stream()
                .filter(
                    next ->
                        waitsFor(next, ended)
                            && (ended.status() != TaskStatus.CANCELLED || follows(next, ended))
                            && unmet.merge(next.id(), -1, Integer::sum) == 0)
                .forEach(release);
          }
        };
    plan.tasks().stream().filter(task -> unmet.getOrDefault(task.id(), 0) == 0).forEach(release);
    releaseDependants.run();
    var turns = new ArrayList<ScheduledTask>();
    var running = new PriorityQueue<>(Comparator.comparing(ScheduledTask::ends));
    Duration now = Duration.ZERO;
    for (int step = 1; !ready.isEmpty() || !running.isEmpty(); ) {
      List<Task> picked =
          TaskScheduler.pickNonOverlapping(
              ready, running.stream().map(ScheduledTask::task).toList(), jobs, Task::files);
      for (Task task : picked) {
        ready.remove(task);
        var turn =
            new ScheduledTask(step, task, now.plus(task.estimate().orElse(Duration.ofMinutes(10))));
        turns.add(turn);
        running.add(turn);
      }
      step += picked.isEmpty() ? 0 : 1;
      now = running.element().ends();
      while (!running.isEmpty() && running.element().ends().equals(now)) {
        finished.add(running.remove().task());
      }
      releaseDependants.run();
    }
    return turns;
  }

  // A closed task takes no time, but keeps its place in an order that the plan format implies.
  private static boolean waitsFor(Task task, Task need) {
    return follows(task, need) || (!task.status().isClosed() && !need.status().satisfiesNeeds());
  }

  private static boolean follows(Task task, Task need) {
    return task.all(TaskField.NEEDS, Task.Basis.IMPLIED).contains(need.id());
  }
}
