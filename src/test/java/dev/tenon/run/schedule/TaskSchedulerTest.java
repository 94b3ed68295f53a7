package dev.tenon.run.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.model.Task;
import dev.tenon.model.TaskStatus;
import dev.tenon.testing.RandomPlans;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class TaskSchedulerTest {
  private static Plan plan(String text) {
    return new NativePlanFormat().read(text, "plan.md");
  }

  @Test
  void theLongestRemainingPathStartsFirst() {
    Plan plan =
        plan("- [ ] T1 Short\n  - priority: P1\n- [ ] T2 Head\n- [ ] T3 Tail\n  - needs: T2\n");
    assertThat(TaskScheduler.pick(plan, List.of(), task -> true, 1))
        .extracting(Task::id)
        .containsExactly("T2");
  }

  @Test
  void itNeverBreaksNeedsFilesOrJobsAndNeverIdles() {
    for (int seed = 0; seed < 400; seed++) {
      var random = new Random(seed);
      int jobs = 1 + random.nextInt(5);
      Plan plan = RandomPlans.next(random);
      var running = new ArrayList<Task>();
      var ended = new HashSet<String>();
      var passed = new HashSet<String>();
      do {
        for (Task task :
            TaskScheduler.pick(plan, running, each -> !ended.contains(each.id()), jobs)) {
          assertThat(passed).as("seed %d: needs", seed).containsAll(task.needs());
          assertThat(running)
              .as("seed %d: files", seed)
              .noneMatch(other -> other.id().equals(task.id()) || clash(task, other));
          running.add(task);
        }
        assertThat(running.size()).as("seed %d: jobs", seed).isLessThanOrEqualTo(jobs);
        if (running.size() < jobs) {
          assertThat(plan.tasks())
              .as("seed %d: idle", seed)
              .noneMatch(
                  task ->
                      !ended.contains(task.id())
                          && passed.containsAll(task.needs())
                          && running.stream()
                              .noneMatch(
                                  other -> other.id().equals(task.id()) || clash(task, other)));
        }
        if (running.isEmpty()) {
          break;
        }
        String id = running.remove(random.nextInt(running.size())).id();
        ended.add(id);
        if (random.nextInt(8) > 0) {
          passed.add(id);
          plan = plan.withStatuses(Map.of(id, TaskStatus.DONE));
        }
      } while (true);
    }
  }

  private static boolean clash(Task a, Task b) {
    return a.files().stream()
        .anyMatch(x -> b.files().stream().anyMatch(y -> x.startsWith(y) || y.startsWith(x)));
  }

  @Test
  void aRehearsalStartsWhatTheSchedulerWouldAndWhen() {
    for (int seed = 0; seed < 300; seed++) {
      var random = new Random(seed);
      int jobs = 1 + random.nextInt(4);
      Plan plan =
          RandomPlans.next(random)
              .withStatuses(
                  Map.of(
                      "T" + random.nextInt(9),
                      List.of(TaskStatus.values()).get(random.nextInt(7))));
      String unwanted = "T" + random.nextInt(30);
      Predicate<Task> wanted = task -> !task.id().equals(unwanted);
      assertThat(ScheduleSimulator.simulate(plan, wanted, jobs))
          .as("seed %d", seed)
          .isEqualTo(playedOut(plan, wanted, jobs));
    }
  }

  private static List<ScheduleSimulator.ScheduledTask> playedOut(
      Plan given, Predicate<Task> wanted, int jobs) {
    var turns = new ArrayList<ScheduleSimulator.ScheduledTask>();
    var running = new ArrayList<ScheduleSimulator.ScheduledTask>();
    Plan plan = given;
    Duration now = Duration.ZERO;
    while (true) {
      int step = turns.isEmpty() ? 1 : turns.get(turns.size() - 1).step() + 1;
      List<Task> busy = running.stream().map(ScheduleSimulator.ScheduledTask::task).toList();
      for (Task task : TaskScheduler.pick(plan, busy, wanted, jobs)) {
        var turn =
            new ScheduleSimulator.ScheduledTask(
                step, task, now.plus(task.estimate().orElseThrow()));
        turns.add(turn);
        running.add(turn);
      }
      if (running.isEmpty()) {
        return turns;
      }
      now = Collections.min(running.stream().map(ScheduleSimulator.ScheduledTask::ends).toList());
      for (ScheduleSimulator.ScheduledTask turn : List.copyOf(running)) {
        if (turn.ends().equals(now)) {
          running.remove(turn);
          plan = plan.withStatuses(Map.of(turn.task().id(), TaskStatus.DONE));
        }
      }
    }
  }

  @Test
  void aSlotIsTheLowestThatIsFree() {
    var slots = new PortSlotAllocator();
    assertThat(List.of(slots.take(), slots.take(), slots.take())).containsExactly(1, 2, 3);
    slots.release(2);
    assertThat(List.of(slots.take(), slots.take())).containsExactly(2, 4);
  }
}
