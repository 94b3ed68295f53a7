package dev.tenon.run.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.ShellProject;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaiverTest {
  private Sandbox repo;

  @BeforeEach
  void makeProjectWithAnOldFailure(@TempDir Path dir) {
    repo = ShellProject.init(dir, "lib", "old").commit("old.txt", "bad\n");
  }

  @Test
  void anotherFailureFailsTheAttemptAndOpensTheNextBrief() {
    repo.plan(Sandbox.task("T1"));

    repo.run(
            "cat > $SIDE/brief; "
                + Sandbox.TOUCH
                + "; echo good > lib.txt; [ $TENON_ATTEMPT = 2 ] || echo bad > lib.txt",
            "--waive")
        .exits(0)
        .says("Only these tests may fail: t/old.sh");

    assertThat(repo.read("lib.txt")).isEqualTo("good\n");
    assertThat(repo.sign("brief").lines().limit(12))
        .contains("FAIL t/lib.sh")
        .anyMatch(line -> line.contains("lib is wrong"));
    assertThat(repo.sign("brief")).doesNotContain("t/old.sh", "2999");
  }

  @Test
  void aTestThatOneTaskHasMendedMayNotFailAgainInALaterProcess() {
    repo.commit("lib.txt", "bad\n").plan(Sandbox.task("T1"), Sandbox.task("T2"));
    repo.run(Sandbox.TOUCH + "; echo good > lib.txt", "--waive", "--only", "T1").exits(0);

    CommandOutcome second =
        repo.run(Sandbox.TOUCH + "; echo bad > lib.txt").exits(1).says("not waived: t/lib.sh");

    assertThat(second.ids("failed")).containsExactly("T2");
  }

  @Test
  void mendingTheBranchAfterTheStopIsNoNewsToTheNextRun() {
    repo.plan(Sandbox.task("T1")).run(Sandbox.TOUCH).stops("gate-failed");

    assertThat(repo.commit("old.txt", "good\n").run(Sandbox.TOUCH).exits(0).ids("notes")).isEmpty();
  }

  @Test
  void outputOfUnknownFormatIsComparedLineByLine() {
    repo.commit(
            "test.sh",
            "for t in t/*.sh; do sh $t >/dev/null && echo \"ok $t\" || { echo \"FAIL $t\"; c=1; }; done; exit ${c:-0}\n")
        .plan(Sandbox.task("T1"), Sandbox.task("T2"));

    CommandOutcome run =
        repo.run(Sandbox.TOUCH + "; [ $TENON_TASK = T1 ] || echo bad > lib.txt", "--waive")
            .exits(1)
            .says("FAIL t/lib.sh");

    assertThat(run.ids("done")).containsExactly("T1");
  }

  @Test
  void theVerdictNamesTheOldFailureAndRefusesANewOne() {
    repo.plan(Sandbox.task("T1")).run(Sandbox.TOUCH, "--waive").exits(0);

    CommandOutcome ready = repo.tenon("verify", "--yes", "--json").exits(0);
    assertThat(ready.ids("notes"))
        .anyMatch(note -> note.contains("waived") && note.contains("t/old.sh"));

    repo.commit("lib.txt", "bad\n")
        .tenon("verify", "--yes", "--json")
        .exits(1)
        .says("FAIL t/lib.sh");
  }

  @Test
  void aTaskDoneByHandMayAddNoFailureEither() {
    repo.plan(Sandbox.task("T1"), Sandbox.task("T2"))
        .run(Sandbox.TOUCH, "--waive", "--only", "T1")
        .exits(0);

    repo.write("T2.txt", "")
        .write("lib.txt", "bad\n")
        .tenon("task", "done", "T2", "--yes")
        .exits(1);
    repo.write("lib.txt", "good\n").tenon("task", "done", "T2", "--yes").exits(0);
  }

  @Test
  void aWaiverOfTheFirstReleaseLearnsItsFailuresFromTheBranch() {
    repo.plan(Sandbox.task("T1"), Sandbox.task("T2"), Sandbox.task("T3"))
        .run(Sandbox.TOUCH, "--waive", "--only", "T1")
        .exits(0);
    repo.sh(
        "echo '{\"tenon\": 1, \"gates\": [\"sh test.sh\"]}' > $(ls .git/tenon/plans/*/waived.json)");

    CommandOutcome run =
        repo.run(Sandbox.TOUCH + "; [ $TENON_TASK = T2 ] || echo bad > lib.txt").exits(1);

    assertThat(run.ids("done")).containsExactly("T2");
  }

  @Test
  void aProjectWithNoTestsYetHasNothingToBreak() {
    repo.config("gates: ['sh later.sh']\n").plan(Sandbox.task("T1"));

    repo.run(Sandbox.TOUCH + "; echo 'echo FAIL not written yet; exit 1' > later.sh", "--waive")
        .exits(0);
  }
}
