package dev.tenon.planning.plan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointPlacerTest {
  private static List<Integer> placed(String phases) {
    List<Task> tasks =
        CheckpointPlacer.withCheckpoints(
            IntStream.range(0, phases.length())
                .mapToObj(
                    at ->
                        Task.of(
                            "T" + at,
                            "Task",
                            Map.of(TaskField.PHASE, List.of(phases.substring(at, at + 1))),
                            ""))
                .toList());
    return IntStream.rangeClosed(1, tasks.size())
        .filter(number -> tasks.get(number - 1).get(TaskField.CHECKPOINT).isPresent())
        .boxed()
        .toList();
  }

  @Test
  void fromFiveTasksOnTheyFallEveryThreeToFive() {
    assertThat(placed("aaaa")).isEmpty();
    var random = new Random(1);
    for (int count = 5; count < 60; count++) {
      List<Integer> ends =
          placed(random.ints(count, 0, 9).sorted().mapToObj(String::valueOf).collect(joining()));
      assertThat(ends).endsWith(count);
      assertThat(
              IntStream.range(0, ends.size())
                  .map(at -> ends.get(at) - (at == 0 ? 0 : ends.get(at - 1))))
          .allMatch(size -> size >= 3 && size <= 5);
    }
  }

  @Test
  void theyPreferTheEndsOfPhases() {
    assertThat(placed("aaabbbbccc")).containsExactly(3, 7, 10);
  }

  @Test
  void placedAgainTheyStartAfterTheLastThatWasPassedAndSkipWhatIsCancelled() {
    String text =
        """
        - [x] T1 A
          - checkpoint: Passed
        - [ ] T2 B
          - checkpoint: Stale
        - [ ] T3 C
        - [ ] T4 D
        - [ ] T5 E
        - [ ] T6 F
          - phase: Polish
        - [ ] T7 G
          - status: cancelled
        """;
    assertThat(
            CheckpointPlacer.withCheckpoints(new NativePlanFormat().read(text, "plan.md").tasks()))
        .map(task -> task.get(TaskField.CHECKPOINT).orElse(""))
        .containsExactly("Passed", "", "", "", "", "Polish", "");
  }

  @Test
  void aCheckpointsLandingChecksAllFinishedTasksAgain(@TempDir Path dir) {
    var repo =
        Sandbox.init(dir)
            .commit("gone", "x")
            .plan(
                "- [x] T1 A\n  - check: `ls | grep -q gon`\n",
                Sandbox.task("T2", "checkpoint: All of it"));
    repo.run(Sandbox.TOUCH + "; rm gone", "--attempts", "1").exits(1).says("it breaks T1");
    assertThat(repo.landed()).isEmpty();
  }
}
