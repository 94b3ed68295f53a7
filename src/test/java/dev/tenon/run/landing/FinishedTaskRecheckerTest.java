package dev.tenon.run.landing;

import static dev.tenon.testing.Sandbox.TOUCH;
import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which finished tasks a landing checks again, and which it leaves to the run's end. */
class FinishedTaskRecheckerTest {
  private static final String BROKEN_BY_T2 = "- [x] T1 A\n  - check: `! ls T2*`\n";

  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  private CommandOutcome once(String agent, String only) {
    return repo.run(agent, "--attempts", "1", "--only", only);
  }

  @Test
  void anUntouchedTaskIsLeftToTheEndThoughAnotherHasNoCheck() {
    repo.plan(BROKEN_BY_T2, task("T2"), "- [x] T3 Unchecked\n");
    CommandOutcome run = once(TOUCH, "T2").exits(1);
    assertThat(run.ids("done")).containsExactly("T2");
    assertThat(run.ids("regressed")).containsExactly("T1");
  }

  @Test
  void aCheckpointChecksAllThatIsFinishedAndNothingThatIsOpen() {
    repo.plan(
        "- [ ] T0 Later\n  - check: `! ls T2*`\n",
        BROKEN_BY_T2,
        task("T2", "checkpoint: feat: all of it"));
    once(TOUCH, "T2").exits(1).says("it breaks T1");
    assertThat(repo.landed()).isEmpty();
    repo.tenon("log", "T2").says("The same check without this attempt");
  }

  @Test
  void anOpenTaskIsNotCheckedThoughItsFilesAreTouched() {
    repo.plan("- [ ] T1 A\n  - files: `T2.txt`\n  - check: `! ls T2*`\n", task("T2"));
    once(TOUCH, "T2").exits(0);
  }

  @Test
  void aFileThatACheckNamesIsThatTasks() {
    repo.plan("- [x] T1 A\n  - check: `grep hello README`\n", task("T2"));
    once(TOUCH + "; echo bye > README", "T2").exits(1).says("it breaks T1");
    assertThat(repo.landed()).isEmpty();
  }

  @Test
  void soIsOneThatItChangedInAnEarlierRunButNoOther() {
    repo.plan(
        "- [ ] T1 A\n  - check: `cat *.md | grep -q ^one && ! ls T3*`\n", task("T2"), task("T3"));
    once("echo one > unplanned.md", "T1").exits(0);
    once(TOUCH + "; echo two > unplanned.md", "T2").exits(1).says("it breaks T1");
    assertThat(once(TOUCH, "T3").exits(1).ids("done")).containsExactly("T3");
  }

  @Test
  void aRetryAnswersForWhatLandedSinceItsFirstAttemptBegan() {
    repo.plan(task("T1", "check: `! ls T2*`"), task("T2"));
    once("exit 1", "T2").exits(1);
    once(TOUCH, "T1").exits(0);
    once(TOUCH, "T2").exits(1).says("it breaks T1");
    assertThat(repo.landed()).containsExactly("T1");
  }
}
