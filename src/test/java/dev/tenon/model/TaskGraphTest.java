package dev.tenon.model;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.testing.RandomPlans;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the graph to slow and plain answers. */
class TaskGraphTest {
  private static Plan plan(String text) {
    return new NativePlanFormat().read(text, "plan.md");
  }

  private static List<String> ids(List<Task> tasks) {
    return tasks.stream().map(Task::id).toList();
  }

  private static boolean reaches(Plan plan, Task from, Task to) {
    return from.needs().stream()
        .anyMatch(id -> id.equals(to.id()) || reaches(plan, plan.task(id).orElseThrow(), to));
  }

  private static long minutes(Task task) {
    return task.estimate().orElseThrow().toMinutes();
  }

  private static long minutesFrom(Plan plan, Task task) {
    return task.status().isClosed()
        ? 0
        : minutes(task)
            + plan.tasks().stream()
                .filter(other -> other.needs().contains(task.id()))
                .mapToLong(other -> minutesFrom(plan, other))
                .max()
                .orElse(0);
  }

  @Test
  void pathsAndOrdersAreThoseThatASearchFinds() {
    for (int seed = 0; seed < 150; seed++) {
      var random = new Random(seed);
      Plan plan =
          RandomPlans.next(random).withStatuses(Map.of("T" + random.nextInt(9), TaskStatus.DONE));
      var graph = new TaskGraph(plan);
      List<Task> tasks = plan.tasks();
      for (Task task : tasks) {
        assertThat(graph.transitiveNeeds(task))
            .isEqualTo(tasks.stream().filter(other -> reaches(plan, task, other)).toList());
        assertThat(graph.transitiveDependants(List.of(task.id()), any -> true))
            .isEqualTo(tasks.stream().filter(other -> reaches(plan, other, task)).toList());
        assertThat(graph.dependants(task))
            .isEqualTo(tasks.stream().filter(other -> other.needs().contains(task.id())).toList());
      }

      Map<Task, Long> left = tasks.stream().collect(toMap(t -> t, t -> minutesFrom(plan, t)));
      assertThat(graph.readyTasks())
          .isSortedAccordingTo(Comparator.comparing(left::get).reversed());
      assertThat(graph.criticalPath().stream().mapToLong(TaskGraphTest::minutes).sum())
          .isEqualTo(left.values().stream().mapToLong(Long::longValue).max().orElseThrow());

      List<Task> sorted = graph.sortTopologically(graph.planOrder());
      assertThat(sorted).containsExactlyInAnyOrderElementsOf(tasks);
      for (int at = 0; at < sorted.size(); at++) {
        assertThat(ids(sorted.subList(0, at))).containsAll(sorted.get(at).needs());
      }
      assertThat(graph.cycles()).isEmpty();
    }
  }

  @Test
  void aTaskWithNoEstimateCountsAsTheMedianOfTheOthers() {
    String known =
        IntStream.of(1, 2, 30, 40, 50)
            .mapToObj(n -> "- [ ] T" + n + " A\n  - estimate: " + n + "m\n")
            .reduce("", String::concat);
    assertThat(
            ids(new TaskGraph(plan(known + "- [ ] U1 A\n- [ ] U2 A\n- [ ] U3 A\n")).readyTasks()))
        .containsExactly("T50", "T40", "T30", "U1", "U2", "U3", "T2", "T1");
    assertThat(ids(new TaskGraph(plan("- [ ] U1 A\n" + known)).readyTasks()))
        .containsExactly("T50", "T40", "U1", "T30", "T2", "T1");
  }

  @Test
  void readyTasksGoByPriorityBeforeLength() {
    Plan plan =
        plan(
            """
            - [ ] T1 A
              - priority: P4
            - [ ] T2 A
              - estimate: 9h
            - [ ] T3 A
              - priority: p1
              - estimate: 1m
            - [ ] T4 A
              - needs: T1
            """);
    assertThat(ids(new TaskGraph(plan.withStatuses(Map.of("T3", TaskStatus.FAILED))).readyTasks()))
        .containsExactly("T3", "T2", "T1");
  }

  @Test
  void aSearchStopsAtATaskThatDoesNotPass() {
    var graph =
        new TaskGraph(plan("- [ ] T1 A\n- [ ] T2 A\n  - needs: T1\n- [ ] T3 A\n  - needs: T2\n"));
    assertThat(graph.transitiveDependants(List.of("T1"), task -> !task.id().equals("T2")))
        .isEmpty();
  }

  @Test
  void aRingIsNamedOnceAndSortedLast() {
    var graph =
        new TaskGraph(
            plan(
                """
                - [ ] T1 A
                  - needs: T2
                - [ ] T2 A
                  - needs: T3, T3
                - [ ] T3 A
                  - needs: T2
                - [ ] T4 A
                """));
    assertThat(graph.cycles().stream().map(TaskGraphTest::ids))
        .containsExactly(List.of("T2", "T3"));
    assertThat(ids(graph.sortTopologically(graph.planOrder())))
        .containsExactly("T4", "T1", "T2", "T3");
  }

  @Test
  void anImpliedOrderPassesThroughClosedTasks() {
    Plan plan =
        RandomPlans.of(
            List.of(
                Task.of("T0", "A", Map.of(), ""),
                after(0, TaskStatus.DONE),
                after(1, TaskStatus.CANCELLED),
                after(2, TaskStatus.TODO)));
    Task last = plan.tasks().get(3);
    assertThat(plan.unmetNeeds(last)).containsExactly("T0");
    assertThat(plan.withStatuses(Map.of("T0", TaskStatus.DONE)).unmetNeeds(last)).isEmpty();
    assertThat(
            Stream.of(
                plan, plan.withStatuses(Map.of("T0", TaskStatus.DONE, "T3", TaskStatus.SKIPPED))))
        .extracting(Plan::isFinished)
        .containsExactly(false, true);
  }

  private static Task after(int before, TaskStatus status) {
    var need = new Task.Value(TaskField.NEEDS, "T" + before, Task.Basis.IMPLIED, "", 1);
    return new Task("T" + (before + 1), "A", status, List.of(need), "", 1);
  }
}
