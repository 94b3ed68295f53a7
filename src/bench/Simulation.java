import dev.tenon.model.TaskField;
import dev.tenon.model.Plan;
import dev.tenon.model.TaskStatus;
import dev.tenon.model.Task;
import dev.tenon.model.TestTimingPreference;
import dev.tenon.run.schedule.TaskScheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * A run on many workers in simulated time, where no task fails. The scheduler is the real one. A
 * landing waits for its checks and for those before it, and then has the coordinator to itself.
 */
final class Simulation {
  private static final double AGENT = 600;
  private static final double GATE = 120;
  private static final double BETWEEN_PICKS = 5;
  private static final int TASKS_FOR_EACH = 10;

  private record Attempt(Task task, int landedBefore, double until) {}

  /** The arguments are the seconds that a landing takes in plans of 1,000 and of 10,000 tasks. */
  public static void main(String[] arguments) {
    System.out.printf("  agents take %.0f s, give or take half, and the gates %.0f s%n", AGENT, GATE);
    for (int workers : new int[] {100, 1000}) {
      double landing = Double.parseDouble(arguments[workers == 100 ? 0 : 1]);
      for (double check : new double[] {0, 1, 5}) {
        double pace = landingsEachSecond(workers, landing, check);
        System.out.printf(
            "  %,5d workers, a landing %.2f s, a task's own check %.0f s: %,5.0f tasks an hour, the"
                + " work of %,4.0f%n",
            workers, landing, check, 3600 * pace, pace * (AGENT + GATE + 2 * check + landing));
      }
    }
  }

  /** Over the middle half of the run, when all workers have begun and none has run out of tasks. */
  private static double landingsEachSecond(int workers, double landing, double check) {
    var random = new Random(2026);
    Plan plan = plan(workers, random);
    var running = new LinkedHashMap<String, Task>();
    var working = new PriorityQueue<>(Comparator.comparingDouble(Attempt::until));
    var line = new ArrayDeque<Attempt>();
    var landed = new ArrayList<Double>();
    double coordinatorFree = 0;
    for (double now = 0; landed.size() < plan.tasks().size() * 3 / 4 + 1; now += BETWEEN_PICKS) {
      while (!working.isEmpty() && working.peek().until <= now) {
        Attempt saved = working.remove();
        // It answers for every task that has landed since it began, or will before it.
        int atRisk = landed.size() + line.size() - saved.landedBefore;
        double checked = saved.until + GATE + check * (1 + atRisk);
        coordinatorFree = Math.max(coordinatorFree, checked) + landing;
        line.add(new Attempt(saved.task, 0, coordinatorFree));
      }
      var done = new HashMap<String, TaskStatus>();
      while (!line.isEmpty() && line.peek().until <= now) {
        Attempt next = line.remove();
        landed.add(next.until);
        done.put(running.remove(next.task.id()).id(), TaskStatus.DONE);
      }
      plan = plan.with(done);
      for (Task task : TaskScheduler.pick(plan, running.values(), any -> true, workers)) {
        running.put(task.id(), task);
        double until = now + check + AGENT * (0.5 + random.nextDouble());
        working.add(new Attempt(task, landed.size(), until));
      }
    }
    int count = plan.tasks().size();
    return count / 2.0 / (landed.get(count * 3 / 4) - landed.get(count / 4));
  }

  /** Wide enough for all: a task needs one that stands at least twice their number before it. */
  private static Plan plan(int workers, Random random) {
    var tasks = new ArrayList<Task>();
    for (int n = 0; n < TASKS_FOR_EACH * workers; n++) {
      int need = n - 2 * workers - random.nextInt(workers);
      List<String> needs = need < 0 ? List.of() : List.of("T" + need);
      tasks.add(Task.of("T" + n, "Part", Map.of(TaskField.NEEDS, needs), ""));
    }
    return new Plan(new Plan.Header(null, "", "", TestTimingPreference.FIRST, null), tasks, List.of());
  }
}
