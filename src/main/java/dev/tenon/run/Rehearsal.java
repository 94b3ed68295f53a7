package dev.tenon.run;

import dev.tenon.plan.Graph;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The course that a run would take if every task passed, and took as long as its estimate. */
public final class Rehearsal {
  /**
   * A task, and the number of the moment at which it starts. Tasks that share one start together.
   */
  public record Turn(int step, Task task) {}

  private record Running(Task task, Duration ends) {}

  private Rehearsal() {}

  public static List<Turn> of(Plan plan, Predicate<Task> wanted, int jobs) {
    var graph = new Graph(plan);
    var ready = new TreeSet<>(Scheduler.order(graph));
    var unmet = new HashMap<String, Long>();
    for (Task task : plan.tasks()) {
      if (Scheduler.isOpen(task) && wanted.test(task) && !task.isManual()) {
        unmet.put(
            task.id(),
            graph.needs(task).stream().filter(need -> !need.status().satisfiesNeeds()).count());
      }
    }
    plan.tasks().stream()
        .filter(task -> unmet.getOrDefault(task.id(), -1L) == 0)
        .forEach(ready::add);
    var turns = new ArrayList<Turn>();
    var running = new PriorityQueue<>(Comparator.comparing(Running::ends));
    Duration now = Duration.ZERO;
    for (int step = 1; !ready.isEmpty() || !running.isEmpty(); ) {
      List<Task> picked = Scheduler.fit(ready, running.stream().map(Running::task).toList(), jobs);
      for (Task task : picked) {
        ready.remove(task);
        turns.add(new Turn(step, task));
        running.add(new Running(task, now.plus(task.estimate().orElse(Duration.ofMinutes(10)))));
      }
      step += picked.isEmpty() ? 0 : 1;
      now = running.element().ends();
      while (!running.isEmpty() && running.element().ends().equals(now)) {
        graph.dependants(running.remove().task()).stream()
            .filter(next -> unmet.merge(next.id(), -1L, Long::sum) == 0)
            .forEach(ready::add);
      }
    }
    return turns;
  }
}
