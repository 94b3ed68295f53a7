package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PhaseReviewTaskAdderTest {
  private static String task(String box, String id, String phase, String more) {
    return "- [%s] %s A\n  - phase: %s\n  - check: `check %s`\n%s"
        .formatted(box, id, phase, id, more);
  }

  private static List<Task> reviewed(List<Task> tasks) {
    var count = new AtomicInteger();
    return PhaseReviewTaskAdder.withReviews(tasks, () -> "R" + count.incrementAndGet());
  }

  private static List<Task> reviewed(String... tasks) {
    return reviewed(new NativePlanFormat().read(String.join("", tasks), "plan.md").tasks());
  }

  private static List<String> outline(List<Task> tasks) {
    return tasks.stream().map(task -> task.id() + task.needs()).toList();
  }

  @Test
  void eachPhaseEndsInAReviewThatTheFirstTasksOfTheNextWaitFor() {
    List<Task> tasks =
        reviewed(
            task(" ", "T1", "one", ""),
            task(" ", "T2", "one", "  - status: skipped\n"),
            task(" ", "T3", "one", "  - status: cancelled\n"),
            task(" ", "T4", "two", ""),
            task(" ", "T5", "two", "  - needs: T4\n"),
            task("x", "T6", "two", ""));
    assertThat(outline(tasks))
        .containsExactly(
            "T1[]", "T2[]", "T3[]", "R1[T1, T2]", "T4[R1]", "T5[T4]", "T6[]", "R2[T4, T5, T6]");
    assertThat(tasks.get(3).checks()).containsExactly("check T1");
    assertThat(outline(reviewed(tasks))).isEqualTo(outline(tasks));
  }

  @Test
  void aFinishedPhaseGetsNone() {
    assertThat(outline(reviewed(task("x", "T1", "one", ""), task(" ", "T2", "two", ""))))
        .containsExactly("T1[]", "T2[]", "R1[T2]");
  }
}
