package dev.tenon.run.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.NativeFormat;
import dev.tenon.plan.Field;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.plan.Task;
import dev.tenon.plan.Tests;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static Plan plan(String text) {
    return new NativeFormat().read(text, "plan.md");
  }

  @Test
  void theLongestRemainingPathStartsFirst() {
    Plan plan =
        plan("- [ ] T1 Short\n  - priority: P1\n- [ ] T2 Head\n- [ ] T3 Tail\n  - needs: T2\n");
    assertThat(Scheduler.pick(plan, List.of(), task -> true, 1))
        .extracting(Task::id)
        .containsExactly("T2");
  }

  @Test
  void itNeverBreaksNeedsFilesOrJobsAndNeverIdles() {
    for (int seed = 0; seed < 400; seed++) {
      var random = new Random(seed);
      int jobs = 1 + random.nextInt(5);
      Plan plan = randomPlan(random);
      var running = new ArrayList<Task>();
      var ended = new HashSet<String>();
      var passed = new HashSet<String>();
      do {
        for (Task task : Scheduler.pick(plan, running, each -> !ended.contains(each.id()), jobs)) {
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
          plan = plan.with(Map.of(id, Status.DONE));
        }
      } while (true);
    }
  }

  private static boolean clash(Task a, Task b) {
    return a.files().stream()
        .anyMatch(x -> b.files().stream().anyMatch(y -> x.startsWith(y) || y.startsWith(x)));
  }

  private static Plan randomPlan(Random random) {
    var tasks = new ArrayList<Task>();
    for (int i = 0, count = 1 + random.nextInt(25); i < count; i++) {
      List<String> needs =
          i == 0 ? List.of() : random.ints(random.nextInt(3), 0, i).mapToObj(n -> "T" + n).toList();
      List<String> files =
          random
              .ints(random.nextInt(3), 0, 20)
              .mapToObj(n -> "d" + n % 4 + "/" + (n < 4 ? "" : "f" + n / 4))
              .toList();
      tasks.add(
          Task.of(
              "T" + i,
              "A",
              Map.of(
                  Field.NEEDS,
                  needs,
                  Field.FILES,
                  files,
                  Field.ESTIMATE,
                  List.of((1 + random.nextInt(9)) + "m")),
              ""));
    }
    Collections.shuffle(tasks, random);
    return new Plan(new Plan.Header(null, "", "", Tests.FIRST, null), tasks, List.of());
  }
}
