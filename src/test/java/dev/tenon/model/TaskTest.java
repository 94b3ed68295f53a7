package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import org.junit.jupiter.api.Test;

class TaskTest {
  private final Plan plan =
      new NativePlanFormat()
          .read(
              """
              - [x] T1 Mend it
                - check: `make test`
                - reproduce: `sh bug.sh`
              - [ ] T2 Generate it
                - run: `make api`
                - check: `sh bug.sh`
                - reproduce: `sh bug.sh`
              - [ ] T3 Sign it
                - type: manual
                - worker: Mac
              - [ ] T4 Look back
                - type: Checkpoint
              """,
              "plan.md");

  @Test
  void whatReproducesABugIsItsFirstCheckAndRunsOnce() {
    assertThat(plan.task("T1").orElseThrow().checks()).containsExactly("sh bug.sh", "make test");
    assertThat(plan.task("T2").orElseThrow().checks()).containsExactly("sh bug.sh");
  }

  @Test
  void itsFieldsSayWhoDoesIt() {
    assertThat(plan.tasks()).map(Task::needsAgent).containsExactly(true, false, false, true);
    assertThat(plan.tasks()).map(Task::isCheckpoint).containsExactly(false, false, false, true);
    assertThat(plan.tasks()).map(Task::workerLabel).containsExactly("", "", "mac", "");
    assertThat(plan.tasksWithStatus(TaskStatus.DONE)).map(Task::id).containsExactly("T1");
  }
}
