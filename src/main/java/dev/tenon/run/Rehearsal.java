package dev.tenon.run;

import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The course that a run would take if every task passed, and took as long as its estimate. */
public final class Rehearsal {
  /**
   * A task, and the number of the moment at which it starts. Tasks that share one start together.
   */
  public record Turn(int step, Task task) {}

  private record Running(Task task, Duration ends) {}

  private Rehearsal() {}

  public static List<Turn> of(Plan start, Predicate<Task> wanted, int jobs) {
    var turns = new ArrayList<Turn>();
    var running = new ArrayList<Running>();
    Plan plan = start;
    Duration now = Duration.ZERO;
    for (int step = 1; ; ) {
      List<Task> picked =
          Scheduler.pick(
              plan,
              running.stream().map(Running::task).toList(),
              task -> wanted.test(task) && !task.isManual(),
              jobs);
      for (Task task : picked) {
        turns.add(new Turn(step, task));
        running.add(new Running(task, now.plus(task.estimate().orElse(Duration.ofMinutes(10)))));
      }
      step += picked.isEmpty() ? 0 : 1;
      if (running.isEmpty()) {
        return turns;
      }
      Duration next = Collections.min(running, Comparator.comparing(Running::ends)).ends();
      plan =
          plan.with(
              running.stream()
                  .filter(each -> each.ends().equals(next))
                  .collect(Collectors.toMap(each -> each.task().id(), each -> Status.DONE)));
      running.removeIf(each -> each.ends().equals(next));
      now = next;
    }
  }
}
